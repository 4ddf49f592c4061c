// gensec, with find_root_digits. This header needs Boost.Multiprecision.
#pragma once

#include <gensec/drivers/find_root_digits.hpp>
#include <gensec/gensec.hpp>

#include <boost/multiprecision/number.hpp>
