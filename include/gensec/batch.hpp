// gensec, with find_root_batch. This header needs xsimd, and uses OpenMP if it is enabled.
#pragma once

#include <gensec/drivers/find_root_batch.hpp>
#include <gensec/gensec.hpp>
