# A script that writes the core as one file, OUTPUT, under the licence and VERSION.
get_filename_component(source ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)

# Appends a header to OUTPUT, once, after the headers that it includes.
function(append_header name)
    get_property(is_done GLOBAL PROPERTY done_${name})
    if(is_done)
        return()
    endif()
    set_property(GLOBAL PROPERTY done_${name} TRUE)
    file(READ ${source}/include/${name} text)
    string(REGEX MATCHALL "#include <gensec/[^>]*>" includes "${text}")
    foreach(line IN LISTS includes)
        string(REGEX REPLACE "#include <(.*)>" "\\1" included "${line}")
        append_header(${included})
    endforeach()
    string(REGEX REPLACE "(#include <gensec/[^>]*>|#pragma once)[^\n]*\n+" "" text "${text}")
    file(APPEND ${OUTPUT} "\n// ${name}\n${text}")
endfunction()

file(READ ${source}/LICENSE licence)
file(WRITE ${OUTPUT} "/*\ngensec ${VERSION}\n\n${licence}*/\n#pragma once\n")
append_header(gensec/gensec.hpp)
