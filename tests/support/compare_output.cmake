# Runs the list COMMAND, and fails unless it succeeds and prints the file EXPECTED exactly.
execute_process(COMMAND ${COMMAND} OUTPUT_VARIABLE printed COMMAND_ERROR_IS_FATAL ANY)
file(READ ${EXPECTED} expected)
if(NOT printed STREQUAL expected)
    message(NOTICE "Expected:\n${expected}\nPrinted:\n${printed}")
    message(FATAL_ERROR "The output differs from ${EXPECTED}")
endif()
