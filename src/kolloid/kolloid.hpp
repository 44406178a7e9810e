#pragma once

// The public API. `cmake --install` copies this header and those that it reaches.

#include "kolloid/case/case_file.hpp"
#include "kolloid/job/job.hpp"
#include "kolloid/job/simulation.hpp"
#include "kolloid/simulation/runtime.hpp"
#include "kolloid/version.hpp"
