#pragma once

// The public API. `cmake --install` copies this header and those that it reaches.

#include "kolloid/case/case_file.hpp"
#include "kolloid/simulation/runtime.hpp"
#include "kolloid/simulation/simulation.hpp"
#include "kolloid/version.hpp"
