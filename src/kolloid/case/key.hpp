#pragma once

// How a key is declared. keys.hpp has the declarations.

#include <functional>
#include <limits>
#include <variant>

#include "kolloid/case/units.hpp"
#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {

struct Key;

/// The keys of one map in a case, bound to the members of one struct. They are read in this order,
/// so a key stands after those that decide whether it applies.
struct Table {
  /// What a case may write in place of the map.
  /// With `bare_first_key`, the first key is always written that way.
  enum class Short { nothing, first_key, bare_first_key, one_for_all, true_or_false };

  std::string_view title;
  std::vector<Key> keys;
  Short form = Short::nothing;

  [[nodiscard]] bool takes_first_key() const {
    return form == Short::first_key || form == Short::bare_first_key;
  }
  /// Whether a bare list may also hold words, which are then the second key's.
  [[nodiscard]] bool takes_words() const;
};

/// A member that takes one of a few words.
struct Choice {
  std::vector<std::string> names;
  std::function<int()> get;
  std::function<void(int)> set;
};

/// A member that lists some of a few words.
struct Choices {
  std::vector<std::string> names;
  std::function<std::vector<int>()> get;
  std::function<void(int)> add;
};

/// A member with keys of its own: a struct, an optional one, or a list of them.
struct Parts {
  enum class Count { one, optional, list };

  Count count;
  std::function<Table()> defaults;
  std::function<Table(std::size_t)> table;
  std::function<std::size_t()> size = [] { return 1; };
  std::function<void(std::size_t)> resize = [](std::size_t) {};
  std::size_t limit = 1;  ///< on a list in a file
};

/// A condition without which a key has no effect.
struct Need {
  bool met;
  std::string_view text;  ///< follows "it applies only"
};

/// Only the reader writes through a table, and to a case of its own.
template <class T>
T* writable(const T& member) {
  return const_cast<T*>(&member);
}

/// A key's default is its member's value in a new struct.
struct Key {
  using Member =
      std::variant<bool*, std::int64_t*, std::uint64_t*, double*, std::string*, Index*, Vector*,
                   Quaternion*, PerColour*, std::vector<int>*, std::map<int, double>*,
                   std::optional<std::int64_t>*, std::optional<double>*, std::optional<Index>*,
                   std::optional<Vector>*, std::vector<std::string>*, std::vector<std::int64_t>*,
                   std::vector<double>*, std::vector<std::vector<double>>*, Choice, Choices, Parts>;
  enum class Spelling { plain, si, angle, duration, path, path_or_folder };
  static constexpr double unbounded = std::numeric_limits<float>::max();

  template <class T>
  Key(std::string_view key, const T& bound, std::string_view line)
      : name(key), help(line), member(writable(bound)) {}
  Key(std::string_view key, Choice bound, std::string_view line)
      : name(key), help(line), member(std::move(bound)) {}
  Key(std::string_view key, Choices bound, std::string_view line)
      : name(key), help(line), member(std::move(bound)) {}
  Key(std::string_view key, Parts bound, std::string_view line)
      : name(key), help(line), member(std::move(bound)) {}

  Key& in(const Dimension& kind) { return set(dimension, kind); }
  Key& spelt(Spelling how) { return set(spelling, how); }
  Key& from(double least, double most) { return set(low, least).set(high, most); }
  Key& above(double bound, double most) { return from(bound, most).set(excludes_low, true); }
  Key& path() { return spelt(Spelling::path); }
  Key& angle() { return spelt(Spelling::angle).from(0, 180); }
  /// `sample` goes into the error. A section needs none: its own keys say what is missing.
  Key& required(std::string_view sample = "", bool here = true) {
    return set(example, sample).set(is_required, here);
  }
  /// For the reference, where the member's own default means something else.
  Key& by_default(std::string_view words) { return set(default_text, words); }
  /// Without `need`, any value but the default is refused.
  Key& when(const Need& need) { return needs.push_back(need), *this; }
  /// Without `need`, the key is refused.
  Key& only(const Need& need) { return when(need).set(is_foreign, !need.met); }
  /// Zero, or nothing, stands for no value, so it is neither checked nor written.
  Key& if_given() { return set(omits_default, true); }
  Key& may_be_blank() { return set(takes_blank, true); }
  Key& free_at_restart() { return set(may_change, true); }
  /// A run that goes on from the state of another may have a value of its own.
  Key& free_later() { return set(may_change_later, true); }

  [[nodiscard]] bool is_left_out() const;
  /// The first need that is not met, if any.
  [[nodiscard]] const Need* unmet() const;
  /// The member's numbers, each with what it adds to the key's name, such as ".red".
  [[nodiscard]] std::vector<std::pair<std::string, double>> numbers() const;

  std::string_view name, help, example, default_text;
  Member member;
  Dimension dimension;
  Spelling spelling = Spelling::plain;
  double low = -unbounded, high = unbounded;
  std::vector<Need> needs;
  bool excludes_low = false, is_required = false, is_foreign = false, omits_default = false,
       takes_blank = false, may_change = false, may_change_later = false;

 private:
  template <class T>
  Key& set(T& field, const T& value) {
    field = value;
    return *this;
  }
};

template <class T, class Names = decltype(names_of(T{}))>
Choice choice(const T& member, const Names& names = names_of(T{})) {
  return {{names.begin(), names.end()},
          [&member] { return static_cast<int>(member); },
          [&member](int index) { *writable(member) = static_cast<T>(index); }};
}

template <class T, class Names = decltype(names_of(T{}))>
Choices choices(const std::vector<T>& member, const Names& names = names_of(T{})) {
  return {{names.begin(), names.end()},
          [&member] {
            std::vector<int> chosen;
            for (const T item : member) chosen.push_back(static_cast<int>(item));
            return chosen;
          },
          [&member](int index) { writable(member)->push_back(static_cast<T>(index)); }};
}

template <class T>
using Declare = Table (*)(const T& part, const Case& whole);

template <class T>
Parts part(const T& member, Declare<T> declare, const Case& whole) {
  static const T fresh{};
  return {Parts::Count::one, [declare, &whole] { return declare(fresh, whole); },
          [declare, &member, &whole](std::size_t) { return declare(member, whole); }};
}

template <class T>
Parts part(const std::optional<T>& member, Declare<T> declare, const Case& whole) {
  static const T fresh{};
  return {Parts::Count::optional, part(fresh, declare, whole).defaults,
          [declare, &member, &whole](std::size_t) { return declare(*member, whole); },
          [&member] { return member ? 1 : 0; },
          [&member](std::size_t n) { *writable(member) = n > 0 ? fresh : std::optional<T>(); }};
}

template <class T>
Parts list(const std::vector<T>& member, Declare<T> declare, const Case& whole, std::size_t limit) {
  static const T fresh{};
  return {Parts::Count::list,
          part(fresh, declare, whole).defaults,
          [declare, &member, &whole](std::size_t n) { return declare(member[n], whole); },
          [&member] { return member.size(); },
          [&member](std::size_t n) { writable(member)->resize(n); },
          limit};
}

/// For std::visit: one function made of several.
template <class... Functions>
struct Overloaded : Functions... {
  using Functions::operator()...;
};
template <class... Functions>
Overloaded(Functions...) -> Overloaded<Functions...>;

}  // namespace kolloid::detail
