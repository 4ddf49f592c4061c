// Names the long solvers, which do not depend on the type of f. compiled_solvers.cpp holds them in
// float and double for all the test programs and the examples. It alone is always optimised, since
// the tests' sweeps spend their time there.
#pragma once

#include <gensec/gensec.hpp>

#include <complex>

#ifndef GENSEC_INSTANCE
#define GENSEC_INSTANCE extern template
#endif

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define GENSEC_SOLVERS_IN(T)                                                                       \
    GENSEC_INSTANCE class careful_solver<T>;                                                       \
    GENSEC_INSTANCE class scanner<T>;                                                              \
    GENSEC_INSTANCE class branch_follower<T>;                                                      \
    GENSEC_INSTANCE result<T> search_on(function_ref<T>&, call_log<T>*, const T&,                  \
                                        const bounds<T>&, const options<T>&);                      \
    GENSEC_INSTANCE root_list<T> roots_in_interval(function_ref<T>&, const T&, const T&,           \
                                                   const options<T>&, int);

#define GENSEC_COMPLEX_SOLVERS_IN(T)                                                               \
    GENSEC_INSTANCE result<T> complex_search(function_ref<T>&, const T&, const options<T>&);       \
    GENSEC_INSTANCE complex_root_list<T> roots_in_rectangle(function_ref<T>&, const rectangle<T>&, \
                                                            const options<T>&, double);
// NOLINTEND(bugprone-macro-parentheses)

namespace gensec::detail {

GENSEC_SOLVERS_IN(float)
GENSEC_SOLVERS_IN(double)
GENSEC_COMPLEX_SOLVERS_IN(std::complex<float>)
GENSEC_COMPLEX_SOLVERS_IN(std::complex<double>)

} // namespace gensec::detail
