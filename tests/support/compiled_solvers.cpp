#define GENSEC_INSTANCE template
#include "compiled_solvers.hpp"
