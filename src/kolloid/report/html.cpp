#include "kolloid/report/html.hpp"

#include <algorithm>
#include <cstdint>

#include "kolloid/formats/text.hpp"

namespace kolloid::detail {

std::string escape_html(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t c = take_utf8(text);
    if (c == '&' || c == '<' || c == '>' || c == '"' || c == '\'') {
      escaped += c == '&'   ? "&amp;"
                 : c == '<' ? "&lt;"
                 : c == '>' ? "&gt;"
                 : c == '"' ? "&quot;"
                            : "&#39;";
    } else if ((c < ' ' && c != '\n' && c != '\t') || c == U'\uFFFD') {
      escaped += undecodable;
    } else {
      escaped += before.substr(0, before.size() - text.size());
    }
  }
  return escaped;
}

std::string png_address(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string address = "data:image/png;base64,";
  for (std::size_t start = 0; start < bytes.size(); start += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - start);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      bits = bits << 8U | (i < count ? static_cast<std::uint8_t>(bytes[start + i]) : 0U);
    }
    for (std::size_t i = 0; i < 4; ++i)
      address += i <= count ? digits[bits >> (18 - 6 * i) & 63U] : '=';
  }
  return address;
}

}  // namespace kolloid::detail
