#pragma once

// Changes the values of a case that is already running.

#include <string>
#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// The case with these overrides, each KEY.PATH=VALUE. `settings` has no initial fields. It keeps
/// its other inputs, so their files need not exist. Throws an InputError for a change that would
/// leave the state without meaning, or that a schedule would undo. `source` names the state in that
/// message.
Case edited(const Case& settings, const std::vector<std::string>& overrides,
            const std::string& source);

/// The case without the values of `run` and `output` that only a Job heeds.
Case as_simulated(Case settings);

/// The keys that as_simulated() would change.
std::vector<std::string> keys_for_a_job(const Case& settings);

}  // namespace kolloid::detail
