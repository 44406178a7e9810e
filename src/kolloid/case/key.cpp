#include "kolloid/case/key.hpp"

#include <algorithm>

namespace kolloid::detail {
namespace {

struct Numbers {
  std::vector<std::pair<std::string, double>> found;

  template <class T>
  void operator()(T* member) {
    if constexpr (std::is_arithmetic_v<T>) {
      found.emplace_back("", static_cast<double>(*member));
    } else {
      for (auto& item : *member) (*this)(&item);
    }
  }
  template <class T>
  void operator()(std::optional<T>* member) {
    if (*member) (*this)(&**member);
  }
  void operator()(PerColour* value) {
    const bool same = value->red == value->blue;
    found = {{same ? "" : ".red", value->red}, {same ? "" : ".blue", value->blue}};
  }
  void operator()(std::map<int, double>* values) {
    for (const auto& [label, value] : *values)
      found.emplace_back('.' + std::to_string(label), value);
  }
  void operator()(const Choice& word) { found.emplace_back("", word.get()); }
  void operator()(const Choices& words) {
    for (const int index : words.get()) found.emplace_back("", index);
  }
  void operator()(const Parts& parts) { found.emplace_back("", parts.size()); }
};

}  // namespace

bool Table::takes_words() const {
  return form == Short::bare_first_key && std::holds_alternative<Choices>(keys.at(1).member);
}

bool Key::is_left_out() const {
  const auto is_zero = [](const auto& number) {
    return number.first.empty() && number.second == 0;
  };
  if (const auto* words = std::get_if<Choices>(&member)) return words->get().empty();
  if (const auto* labels = std::get_if<std::vector<int>*>(&member)) return (*labels)->empty();
  if (const auto* steps = std::get_if<std::vector<std::int64_t>*>(&member))
    return (*steps)->empty();
  const auto all = numbers();
  return omits_default && std::all_of(all.begin(), all.end(), is_zero);
}

const Need* Key::unmet() const {
  for (const Need& need : needs) {
    if (!need.met) return &need;
  }
  return nullptr;
}

std::vector<std::pair<std::string, double>> Key::numbers() const {
  Numbers numbers;
  std::visit(numbers, member);
  return std::move(numbers.found);
}

}  // namespace kolloid::detail
