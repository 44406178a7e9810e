#include "kolloid/output/case_record.hpp"

#include <fmt/format.h>

#include <sstream>

#include "kolloid/case/case_file.hpp"
#include "kolloid/case/reader.hpp"
#include "kolloid/case/writer.hpp"
#include "kolloid/formats/files.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/output/checkpoint_reader.hpp"
#include "kolloid/output/names.hpp"

namespace kolloid::detail {
namespace {

constexpr std::string_view checksum_mark = "# Input ";

CaseKeys checksums_in(const std::string& text) {
  CaseKeys checksums;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line) && starts_with(line, "#");) {
    const std::size_t colon = line.find(": ");
    if (!starts_with(line, checksum_mark) || colon == std::string::npos) continue;
    checksums.emplace_back(line.substr(checksum_mark.size(), colon - checksum_mark.size()),
                           trim(std::string_view(line).substr(colon + 2)));
  }
  return checksums;
}

}  // namespace

void write_case_record(const std::filesystem::path& directory, const Case& settings,
                       const CaseKeys& checksums) {
  std::string text = fmt::format("{}, with every default filled in.\n", case_mark);
  for (const auto& [key, value] : checksums)
    text += fmt::format("{}{}: {}\n", checksum_mark, key, value);
  replace_file(directory / case_name, text + case_to_yaml(settings));
}

CaseKeys recorded_keys(const std::filesystem::path& directory, const CaseKeys& now) {
  const std::filesystem::path file = directory / case_name;
  const std::string text = read_text(file, case_limits::bytes);
  Case earlier;
  try {
    earlier = read_values(parse_yaml(text, file.string()), std::nullopt);
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{} is damaged ({}), so this case cannot be compared with it. Use "
                    "--restart or --overwrite.",
                    file.string(), error.what()));
  }
  if (const CaseKeys checksums = checksums_in(text); !checksums.empty())
    return compared_keys(earlier, checksums);
  if (is_checkpoint(directory / checkpoint_name))
    return read_checkpoint_keys(directory / checkpoint_name);
  try {
    return compared_keys(read_case(file));
  } catch (const InputError&) {
    return compared_keys(earlier, now);
  }
}

}  // namespace kolloid::detail
