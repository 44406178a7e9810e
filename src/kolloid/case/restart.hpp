#pragma once

// What a restart holds a case to.

#include <string>
#include <utility>
#include <vector>

#include "kolloid/simulation/case.hpp"

namespace kolloid::detail {

/// Keys with their values, in order, such as ("fluid.beta", "0.7").
using CaseKeys = std::vector<std::pair<std::string, std::string>>;

/// Listed spheres (as `particles.N.list`), voxels, initial fields and tables of potentials, as
/// checksums of their content. Reads all the geometry and initial fields.
CaseKeys input_checksums(const Case& settings);
std::string list_checksum(const std::vector<ListedParticle>& spheres);
std::string table_checksum(const std::vector<std::array<double, 2>>& potential);

/// The keys of case_to_yaml that a restart must not change: all but those that leave the state as
/// it is. Checksums stand in the place of files and lists, so moving a file changes nothing.
CaseKeys compared_keys(const Case& settings, const CaseKeys& checksums);
inline CaseKeys compared_keys(const Case& settings) {
  return compared_keys(settings, input_checksums(settings));
}

/// All keys but the lists, or with `for_restart` those that a restart must not change.
CaseKeys flat_keys(const Case& settings, bool for_restart);

/// Whether the key's value is the name of an input file.
bool names_a_file(const std::string& key);

/// The value of a key, or null.
const std::string* value_of(const CaseKeys& keys, const std::string& key);

/// Throws an InputError with the first key at which `now`, the keys of `settings`, differs from
/// what `file` stored. A key that `before` lacks, as one that a later release has added, counts as
/// having had its default.
void require_same_case(const Case& settings, const CaseKeys& now, const CaseKeys& before,
                       const std::string& file);

/// The same for a run that goes on from the state of another, `source`, and so for fewer keys.
void require_same_state(const Case& settings, CaseKeys now, CaseKeys before,
                        const std::string& source);

}  // namespace kolloid::detail
