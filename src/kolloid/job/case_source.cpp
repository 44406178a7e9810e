#include "kolloid/job/case_source.hpp"

#include <fmt/format.h>

#include "kolloid/case/input_files.hpp"
#include "kolloid/case/reader.hpp"
#include "kolloid/case/restart.hpp"
#include "kolloid/formats/text.hpp"
#include "kolloid/output/checkpoint_reader.hpp"
#include "kolloid/output/names.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

/// The one that the job will go on from. It may be missing.
fs::path checkpoint_for(const Case& settings, const JobOptions& options) {
  fs::path own = fs::path(settings.output.directory) / checkpoint_name;
  if (options.start == JobOptions::Start::restart) return own;
  if (options.start == JobOptions::Start::resume && fs::exists(own)) return own;
  return fs::is_directory(options.from) ? options.from / checkpoint_name : options.from;
}

/// Of that checkpoint. Whoever loads it reports what is wrong with it.
CaseKeys stored_keys(const fs::path& checkpoint) {
  try {
    return is_checkpoint(checkpoint) ? read_checkpoint_keys(checkpoint) : CaseKeys{};
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace

CaseSource::CaseSource(std::string file, std::vector<std::string> overrides,
                       const std::optional<std::string>& text)
    : file_(std::move(file)),
      overrides_(std::move(overrides)),
      is_text_(text.has_value()),
      as_written_(parse_yaml(text ? *text : read_text(file_, case_limits::bytes), file_)),
      tree_(as_written_) {
  apply_overrides(tree_, overrides_);
}

bool CaseSource::has(const std::string& key) const {
  const YamlNode* node = &tree_;
  for (const std::string_view name : split(key, ".")) {
    if (node != nullptr) node = node->child(name);
  }
  return node != nullptr;
}

void CaseSource::add_override(const std::string& text) {
  overrides_.push_back(text);
  apply_overrides(tree_ = as_written_, overrides_);
}

Case CaseSource::read(const JobOptions& job, const std::function<void(Case&)>& complete) const {
  try {
    Case settings = read_values(tree_, fs::path(file_).parent_path());
    if (output_) settings.output.directory = *output_;
    open_files(settings, stored_keys(checkpoint_for(settings, job)));
    if (complete) complete(settings);
    validate(settings);
    return settings;
  } catch (const InputError& error) {
    if (is_text_ || !error.key().empty()) throw;
    throw InputError(file_ + ": " + error.what());
  }
}

std::string CaseSource::locate(const InputError& error) const {
  if (is_text_ || error.key().empty()) return error.what();
  return origin_of(tree_, error.key(), file_, overrides_) + ": " + error.what();
}

Case case_beside(const fs::path& checkpoint) {
  const fs::path file = checkpoint.parent_path() / case_name;
  if (!fs::exists(file)) {
    throw InputError(
        fmt::format("{} is of an earlier release, and does not hold its case. Put the "
                    "{} of its run beside it.",
                    checkpoint.string(), case_name));
  }
  JobOptions options;
  options.from = checkpoint;
  Case settings = CaseSource(file.string(), {}).read(options);
  settings.domain.ranks.reset();
  require_same_case(settings, compared_keys(settings), read_checkpoint_keys(checkpoint),
                    checkpoint.string());
  return settings;
}

}  // namespace kolloid::detail
