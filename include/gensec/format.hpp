// Gives all of gensec, and lets std::format and std::print take a status or a result. It adds
// nothing where the standard library has no std::format.
#pragma once

#include <gensec/gensec.hpp>

#ifdef GENSEC_VERSION_MAJOR // Otherwise that header has said what is wrong.
#include <gensec/vocabulary/formatters.hpp>
#endif
