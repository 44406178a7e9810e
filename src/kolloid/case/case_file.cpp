#include "kolloid/case/case_file.hpp"

#include "kolloid/case/reader.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid {
namespace detail {
namespace {

YamlNode parse(const std::string& text, const std::filesystem::path& file,
               const std::vector<std::string>& overrides) {
  YamlNode root = parse_yaml(text, file.string());
  apply_overrides(root, overrides);
  return root;
}

YamlNode load(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return parse(read_text(file, case_limits::bytes), file, overrides);
}

}  // namespace

Case read_case_text(const std::string& text, const std::filesystem::path& file,
                    const std::vector<std::string>& overrides) {
  return read_tree(parse(text, file, overrides), file.parent_path());
}

}  // namespace detail

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  const detail::YamlNode tree = detail::load(file, overrides);
  try {
    return detail::read_tree(tree, file.parent_path());
  } catch (const InputError& error) {
    throw InputError(detail::origin_of(tree, error.key(), file.string(), overrides) + ": " +
                     error.what());
  }
}

}  // namespace kolloid
