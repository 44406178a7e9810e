#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace kolloid {

/// The case, or a file that it names, cannot be used. The message states the cure.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}

  /// `key` is the YAML path of the value at fault, such as `particles.0.radius`.
  InputError(std::string key, const std::string& message)
      : std::runtime_error(key + ": " + message), key_(std::move(key)) {}

  /// Empty if no single key is at fault.
  [[nodiscard]] const std::string& key() const noexcept { return key_; }

 private:
  std::string key_;
};

/// The run blew up. Every rank throws it at the same step, with the same message.
class InstabilityError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace kolloid
