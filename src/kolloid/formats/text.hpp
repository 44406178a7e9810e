#pragma once

// formats/: files as bytes, text and HDF5, and the readers of users' particle and voxel files.
//
// The one place where the bytes of a user's file become text, and text becomes numbers.

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kolloid::detail {

/// U+FFFD, which decode_text puts in place of bytes that are not valid in the file's encoding.
inline constexpr std::string_view undecodable = "\xEF\xBF\xBD";

/// UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as UTF-8 with "\n" line ends and
/// plain spaces. Throws an InputError that starts with `name` if the bytes are not text.
std::string decode_text(std::string_view bytes, const std::string& name);

/// Takes a character off the front of `bytes`, which must not be empty; U+FFFD if it is invalid.
char32_t take_utf8(std::string_view& bytes);

/// Throws an InputError unless `file` is an ordinary file that can be opened for reading.
void require_readable(const std::filesystem::path& file);

/// The first `count` bytes of a file, or all if it is shorter.
std::string read_start(const std::filesystem::path& file, std::size_t count);

/// The decoded text of a file of at most `max_bytes`.
std::string read_text(const std::filesystem::path& file, std::size_t max_bytes);

/// Walks through the lines of a decoded text that are not blank. A copy keeps its place.
class Lines {
 public:
  Lines(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {}

  /// Moves to the next line; false at the end.
  bool next();
  /// The line, trimmed.
  [[nodiscard]] std::string_view text() const { return line_; }
  [[nodiscard]] std::int64_t number() const { return number_; }
  /// Throws an InputError with the file and line in front.
  [[noreturn]] void fail(const std::string& message) const;

 private:
  std::string_view rest_;
  std::string_view line_;
  std::int64_t number_ = 0;
  std::string name_;
};

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
bool starts_with(std::string_view text, std::string_view prefix);
std::string replace_all(std::string text, std::string_view from, std::string_view to);
/// Whether `word` is one of the blank-separated `words`.
bool is_among(std::string_view word, std::string_view words);
/// The pieces between runs of any of `separators`.
std::vector<std::string_view> split(std::string_view text, std::string_view separators = " \t");
std::string join(const std::vector<std::string>& pieces, std::string_view separator = ", ");
/// In quotes, cut short and without control characters, for a message.
std::string in_quotes(std::string_view text);
/// The candidate that `word` is most likely a slip for, or a part of; none if all are far from it.
std::optional<std::string> nearest(std::string_view word,
                                   const std::vector<std::string>& candidates);

/// A finite number with a decimal point and an `e` or `d` exponent, in any locale.
std::optional<double> parse_real(std::string_view text);
/// A whole number, which may be written as `1e5` or `12.0`.
std::optional<std::int64_t> parse_integer(std::string_view text);

}  // namespace kolloid::detail
