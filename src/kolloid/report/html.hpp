#pragma once

#include <string>
#include <string_view>

namespace kolloid::detail {

/// Text that stays text inside an element or a quoted attribute, in HTML or SVG. Control characters
/// and bytes that are not UTF-8 become U+FFFD.
std::string escape_html(std::string_view text);

/// A `data:` address that holds a PNG.
std::string png_address(std::string_view bytes);

}  // namespace kolloid::detail
