#include "kolloid/job/same_case.hpp"

#include <fmt/format.h>

#include <sstream>

#include "kolloid/case/restart.hpp"
#include "kolloid/core/checksum.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/output/input_tables.hpp"

namespace kolloid::detail {
namespace {

/// A line for each key: its name, a space and its value.
std::string as_lines(const Case& settings) {
  std::string text;
  for (const auto& [key, value] : flat_keys(settings, false)) {
    if (!names_a_file(key) && key != "name") text += fmt::format("{} {}\n", key, value);
  }
  for (const auto& [key, values] : {std::pair{"particles", pack_lists(settings)},
                                    {"interactions.pairs", pack_potentials(settings)}}) {
    text += fmt::format("{} a list with checksum {:016x}\n", key,
                        checksum(values.data(), values.size(), 0));
  }
  return text;
}

}  // namespace

void require_same_on_all_ranks(const Case& settings, MPI_Comm communicator) {
  if (size_of(communicator) == 1) return;
  std::string own;
  all_or_none(communicator, [&] { own = as_lines(settings); });
  std::string first = own;
  broadcast(first, 0, communicator);
  all_or_none(communicator, [&] {
    std::istringstream here(own);
    std::istringstream there(first);
    for (std::string is, was; std::getline(here, is) && std::getline(there, was);) {
      if (is == was) continue;
      const std::string key = is.substr(0, is.find(' '));
      const bool same_key = was.rfind(key + ' ', 0) == 0;
      throw InputError(
          key,
          fmt::format("is {} on rank {}, but rank 0 has {}. All ranks work on one box, so they "
                      "need one case; for a case on each, give each a communicator of its own.",
                      is.substr(key.size() + 1), rank_in(communicator),
                      same_key ? was.substr(key.size() + 1) : "other keys"));
    }
  });
}

}  // namespace kolloid::detail
