#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "kolloid/case/yaml_tree.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/job/job.hpp"

namespace kolloid::detail {

/// A case as the command line or a script gives it. It remembers where each value came from.
class CaseSource {
 public:
  /// With a `text`, that stands in the place of the file's own, and errors name no line.
  CaseSource(std::string file, std::vector<std::string> overrides,
             const std::optional<std::string>& text = {});

  [[nodiscard]] bool has(const std::string& key) const;
  void add_override(const std::string& text);
  /// Takes the place of `output.directory`.
  void set_output(std::optional<std::string> directory) { output_ = std::move(directory); }

  /// Reads and validates the case, and calls `complete` once the files are open.
  ///
  /// If the job goes on from a checkpoint, the files are read as they were for that one.
  [[nodiscard]] Case read(const JobOptions& job = {},
                          const std::function<void(Case&)>& complete = {}) const;

  /// The message of an error, with the file and line or the override of its key in front.
  [[nodiscard]] std::string locate(const InputError& error) const;

 private:
  std::string file_;
  std::vector<std::string> overrides_;
  std::optional<std::string> output_;
  bool is_text_;
  YamlNode as_written_, tree_;
};

/// The case of a checkpoint that holds none, from the case.yaml in its folder.
Case case_beside(const std::filesystem::path& checkpoint);

}  // namespace kolloid::detail
