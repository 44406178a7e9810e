#pragma once

namespace kolloid::detail {

/// The first releases passed over some headings that are now read or refused. A run whose
/// checkpoint was made that way goes on with its files read `as_released`.
enum class Reading { careful, as_released };

}  // namespace kolloid::detail
