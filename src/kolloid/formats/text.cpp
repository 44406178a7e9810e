#include "kolloid/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <fstream>
#include <numeric>
#include <system_error>

#include "kolloid/core/error.hpp"

namespace kolloid::detail {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;

struct Encoding {
  std::size_t width = 1;  ///< bytes in a code unit
  bool big_endian = false;
};

Encoding detect_encoding(std::string_view bytes) {
  if (starts_with(bytes, "\xFF\xFE\0\0"sv)) return {4, false};
  if (starts_with(bytes, "\0\0\xFE\xFF"sv)) return {4, true};
  if (starts_with(bytes, "\xFF\xFE")) return {2, false};
  if (starts_with(bytes, "\xFE\xFF")) return {2, true};
  // Without a mark, UTF-16 shows in the zero bytes of its first two ASCII characters.
  if (bytes.size() >= 4) {
    const auto zero = [&](std::size_t i) { return bytes[i] == '\0'; };
    if (zero(0) == zero(2) && zero(1) == zero(3) && zero(0) != zero(1)) return {2, zero(0)};
  }
  return {};
}

bool is_character(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

char32_t take_unit(std::string_view& bytes, Encoding encoding) {
  if (bytes.size() < encoding.width) {
    bytes = {};
    return replacement;
  }
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.width; ++i) {
    const std::size_t at = encoding.big_endian ? i : encoding.width - 1 - i;
    unit = unit << 8U | static_cast<unsigned char>(bytes[at]);
  }
  bytes.remove_prefix(encoding.width);
  return unit;
}

char32_t take_character(std::string_view& bytes, Encoding encoding) {
  if (encoding.width == 1) return take_utf8(bytes);
  const char32_t first = take_unit(bytes, encoding);
  if (encoding.width == 2 && first >= 0xD800 && first < 0xDC00) {
    const char32_t second = take_unit(bytes, encoding);
    if (second < 0xDC00 || second > 0xDFFF) return replacement;
    return 0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00);
  }
  return is_character(first) ? first : replacement;
}

void append_utf8(std::string& text, char32_t code) {
  const unsigned more = unsigned{code >= 0x80} + unsigned{code >= 0x800} + unsigned{code > 0xFFFF};
  constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[more] | code >> (6 * more));
  for (unsigned i = more; i > 0; --i) {
    text += static_cast<char>(0x80U | (code >> (6 * (i - 1)) & 0x3FU));
  }
}

std::ifstream open_for_reading(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) {
    throw InputError(file.string() + " is a folder; name a file");
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    const std::string reason = std::generic_category().message(errno);
    throw InputError(fmt::format("cannot open {}: {}", file.string(), reason));
  }
  return stream;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t changed = diagonal + (letter == b[j] ? 0 : 2);
      diagonal = row[j + 1];
      row[j + 1] = std::min({changed, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

/// As std::from_chars takes it: no plus sign, an ASCII minus, and `e` for Fortran's `d`.
std::string plain_number(std::string_view text) {
  std::string plain(trim(text));
  if (plain.size() > 400) return {};
  plain = replace_all(std::move(plain), "\u2212", "-");
  if (starts_with(plain, "+") && !starts_with(plain, "+-")) plain.erase(0, 1);
  std::replace_if(
      plain.begin(), plain.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');
  return plain;
}

template <class Number>
std::optional<Number> parse_all(const std::string& text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  if (result.ec != std::errc{} || result.ptr != end) return std::nullopt;
  return value;
}

}  // namespace

char32_t take_utf8(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  bytes.remove_prefix(1);
  if (lead < 0x80) return lead;
  if (lead < 0xC2 || lead > 0xF4) return replacement;
  const std::size_t more = 1 + std::size_t{lead >= 0xE0} + std::size_t{lead >= 0xF0};
  char32_t code = lead & (0x3FU >> more);
  for (std::size_t i = 0; i < more; ++i) {
    if (bytes.empty() || (static_cast<unsigned char>(bytes.front()) & 0xC0U) != 0x80) {
      return replacement;
    }
    code = code << 6U | (static_cast<unsigned char>(bytes.front()) & 0x3FU);
    bytes.remove_prefix(1);
  }
  constexpr std::array<char32_t, 4> least{0, 0x80, 0x800, 0x10000};
  return code >= least[more] && is_character(code) ? code : replacement;
}

std::string decode_text(std::string_view bytes, const std::string& name) {
  if (starts_with(bytes, "\x1F\x8B") || starts_with(bytes, "PK\x03\x04")) {
    throw InputError(name + " is compressed, or a workbook; unpack it or save it as plain text");
  }
  const Encoding encoding = detect_encoding(bytes);
  std::string text;
  text.reserve(bytes.size() / encoding.width);
  char32_t previous = 0;
  while (!bytes.empty()) {
    const char32_t code = take_character(bytes, encoding);
    const bool mark = code == 0xFEFF || code == 0x200B || (code == 0x1A && bytes.empty());
    if (code == '\r' || code == '\n') {
      if (previous != '\r' || code == '\r') text += '\n';
    } else if (code == 0xA0 || code == 0x202F || code == 0x2009 || code == '\f') {
      text += ' ';
    } else if (code < 0x20 && code != '\t' && !mark) {
      throw InputError(fmt::format(
          "{}:{}: the control character {:#04x} shows that this is not a text file, or is damaged",
          name, std::count(text.begin(), text.end(), '\n') + 1, static_cast<unsigned>(code)));
    } else if (!mark) {
      append_utf8(text, code);
    }
    previous = code;
  }
  return text;
}

void require_readable(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::is_other(file, ignored)) {
    throw InputError(file.string() + " is a pipe or a device; name an ordinary file");
  }
  open_for_reading(file);
}

std::string read_start(const std::filesystem::path& file, std::size_t count) {
  std::ifstream stream = open_for_reading(file);
  std::string bytes;
  while (stream && bytes.size() < count) {
    const std::size_t have = bytes.size();
    bytes.resize(have + std::min<std::size_t>(count - have, 1U << 16U));
    stream.read(&bytes[have], static_cast<std::streamsize>(bytes.size() - have));
    bytes.resize(have + static_cast<std::size_t>(stream.gcount()));
  }
  if (stream.bad()) throw InputError("cannot read " + file.string());
  return bytes;
}

std::string read_text(const std::filesystem::path& file, std::size_t max_bytes) {
  std::error_code unknown;  // a pipe has no size
  const std::uintmax_t size = std::filesystem::file_size(file, unknown);
  if (unknown || size <= max_bytes) {
    const std::string bytes = read_start(file, max_bytes + 1);
    if (bytes.size() <= max_bytes) return decode_text(bytes, file.string());
  }
  throw InputError(fmt::format("{} is too large: the size limit for such a file is {} MiB",
                               file.string(), max_bytes >> 20U));
}

bool Lines::next() {
  while (!rest_.empty()) {
    const std::size_t end = std::min(rest_.find('\n'), rest_.size());
    line_ = trim(rest_.substr(0, end));
    rest_.remove_prefix(std::min(end + 1, rest_.size()));
    ++number_;
    if (line_.size() > 65536) fail("the line is longer than the limit of 65536 bytes");
    if (!line_.empty()) return true;
  }
  line_ = {};
  return false;
}

void Lines::fail(const std::string& message) const {
  throw InputError(fmt::format("{}:{}: {}", name_, std::max<std::int64_t>(number_, 1), message));
}

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\n") - first + 1);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

bool is_among(std::string_view word, std::string_view words) {
  const std::vector<std::string_view> list = split(words);
  return std::find(list.begin(), list.end(), word) != list.end();
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  for (auto at = text.find_first_not_of(separators); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, at);
    pieces.push_back(text.substr(at, end - at));
    at = text.find_first_not_of(separators, end);
  }
  return pieces;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
  std::string text;
  for (const std::string& piece : pieces) {
    if (&piece != pieces.data()) text += separator;
    text += piece;
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  std::string shown = "'";
  while (!text.empty() && shown.size() < 70) {
    const char32_t code = take_utf8(text);
    append_utf8(shown, code < 0x20 || (code >= 0x7F && code < 0xA0) ? U' ' : code);
  }
  return shown + (text.empty() ? "'" : "...'");
}

std::optional<std::string> nearest(std::string_view word,
                                   const std::vector<std::string>& candidates) {
  constexpr double farthest = 0.36;  // two letters swapped in a word of three are 1/3
  std::optional<std::string> best;
  double least = farthest + 1e-9;
  for (const std::string& candidate : candidates) {
    double distance = static_cast<double>(edit_distance(word.substr(0, 100), candidate)) /
                      static_cast<double>(word.size() + candidate.size());
    const bool within =
        candidate.find(word) != std::string::npos || word.find(candidate) != std::string::npos;
    if (within && std::min(word.size(), candidate.size()) >= 4)
      distance = std::min(distance, farthest);
    if (distance >= least) continue;
    least = distance;
    best = candidate;
  }
  return best;
}

std::optional<double> parse_real(std::string_view text) {
  const auto value = parse_all<double>(plain_number(text));
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (const auto exact = parse_all<std::int64_t>(plain_number(text))) return exact;
  const auto real = parse_real(text);
  // Beyond 2^53 a double no longer tells whole numbers apart.
  if (!real || std::abs(*real) >= 0x1p53 || *real != std::floor(*real)) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

}  // namespace kolloid::detail
