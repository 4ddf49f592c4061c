// Catch2 version 2 ships no library, so its main is compiled here once.
#define CATCH_CONFIG_MAIN
#include <new> // which it needs, and libc++ does not always bring in

#include <catch2/catch.hpp>
