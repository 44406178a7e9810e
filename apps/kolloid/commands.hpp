#pragma once

#include <optional>
#include <string>
#include <vector>

namespace kolloid::driver {

/// A case as the command line gives it.
struct CaseArguments {
  std::string file;
  std::vector<std::string> overrides;
};

struct RunOptions {
  CaseArguments source;
  std::optional<std::string> output;
  std::optional<std::string> from;
  bool restart = false;
  bool overwrite = false;
  bool resume = false;
};

struct SelfTestOptions {
  std::vector<std::string> parts;  ///< empty for all
  std::optional<int> size;
  std::optional<std::string> directory;
};

// These two report their own errors, since they must do so before MPI ends. They return the exit
// status.
int run_command(const RunOptions& options);
int selftest_command(const SelfTestOptions& options);

void check_command(const CaseArguments& arguments, std::optional<int> ranks);
void convert_command(const std::string& file, int size);
void schema_command();
void analyse_command(const std::string& directory);
std::string version_text();

}  // namespace kolloid::driver
