# Conan's own target asks for no standard, and a default profile has C++17.
set_property(TARGET gensec::gensec APPEND PROPERTY INTERFACE_COMPILE_FEATURES cxx_std_20)
