// Gives the version of gensec. The CMake package reads its own from here.
#pragma once

#define GENSEC_VERSION_MAJOR 0
#define GENSEC_VERSION_MINOR 3
#define GENSEC_VERSION_PATCH 0
