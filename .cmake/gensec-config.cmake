include("${CMAKE_CURRENT_LIST_DIR}/gensec-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/gensec-batch.cmake")

foreach(gensec_component IN LISTS gensec_FIND_COMPONENTS)
    if(TARGET gensec::${gensec_component})
        set(gensec_${gensec_component}_FOUND TRUE)
    elseif(gensec_FIND_REQUIRED_${gensec_component})
        set(gensec_FOUND FALSE)
        set(gensec_NOT_FOUND_MESSAGE
            "No component '${gensec_component}'. The only one is 'batch', which needs xsimd.")
    endif()
endforeach()
