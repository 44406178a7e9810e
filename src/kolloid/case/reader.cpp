#include "kolloid/case/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "kolloid/case/input_files.hpp"
#include "kolloid/case/keys.hpp"
#include "kolloid/case/validate.hpp"
#include "kolloid/case/value.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

using Short = Table::Short;
using Spelling = Key::Spelling;

/// Sets a key's member from its value. Of a member with keys of its own, it sets only the count.
struct ReadMember {
  const CaseValue& value;
  const Key& key;
  const Fluid& fluid;

  void operator()(bool* to) const { *to = value.boolean(); }
  void operator()(std::int64_t* to) const { *to = value.integer(key.dimension); }
  void operator()(std::uint64_t* to) const { *to = value.unsigned_integer(); }
  void operator()(Index* to) const { *to = value.index(key.dimension); }
  void operator()(Vector* to) const { *to = value.vector(key.dimension); }
  void operator()(Quaternion* to) const { *to = value.quaternion(); }
  void operator()(const Choice& to) const { to.set(static_cast<int>(value.choice(to.names))); }
  void operator()(const Choices& to) const {
    if (!key.default_text.empty() && value.items(case_limits::values).empty()) {
      value.fail(fmt::format("must name at least one; leave it out for {}", key.default_text));
    }
    for (const CaseValue& item : value.items(case_limits::values)) {
      const auto index = static_cast<int>(item.choice(to.names));
      const std::vector<int> earlier = to.get();
      if (std::count(earlier.begin(), earlier.end(), index) > 0) item.fail("is repeated; keep one");
      to.add(index);
    }
  }
  template <class T>
  void operator()(std::vector<T>* to) const {
    for (const CaseValue& item : value.items(case_limits::values)) {
      ReadMember{item, key, fluid}(&to->emplace_back());
    }
  }
  /// One number, or a vector.
  void operator()(std::vector<double>* to) const {
    const std::vector<CaseValue> items = value.items(case_limits::values);
    if (items.size() == 1) return ReadMember{items[0], key, fluid}(&to->emplace_back());
    const Vector vector = value.vector(key.dimension);
    to->assign(vector.begin(), vector.end());
  }
  template <class T>
  void operator()(std::optional<T>* to) const {
    (*this)(&to->emplace());
  }

  void operator()(std::string* to) const {
    const bool or_folder = key.spelling == Spelling::path_or_folder;
    *to = or_folder || key.spelling == Spelling::path ? value.input_file(or_folder).string()
                                                      : value.text();
  }

  void operator()(double* to) const {
    *to = value.blame([&] {
      if (key.spelling == Spelling::angle) return parse_angle(value.text());
      if (key.spelling == Spelling::duration) return parse_duration(value.text());
      return key.spelling == Spelling::si ? value.si(key.dimension) : value.real(key.dimension);
    });
  }

  void operator()(PerColour* to) const {
    if (value.is_map() && !fluid.two_fluids()) value.fail("takes one number with one fluid");
    if (value.is_map()) value.allow({"red", "blue"});
    for (const auto& [name, colour] :
         {std::pair{"red", &PerColour::red}, {"blue", &PerColour::blue}}) {
      const CaseValue given = value.is_map() ? value[name] : value;
      if (!given) continue;
      const auto unit = given.quantity().unit;
      const bool dynamic = key.dimension.same_as(dimension::viscosity) && unit &&
                           unit->same_as(dimension::dynamic_viscosity);
      to->*colour = dynamic ? given.real(*unit) / fluid.density.*colour : given.real(key.dimension);
    }
  }

  void operator()(std::vector<int>* labels) const {
    for (const CaseValue& item : value.items(256)) labels->push_back(label(item, item.integer()));
  }

  void operator()(std::map<int, double>* by_label) const {
    if (value.filled() && !value.is_map())
      value.fail("must give a value for each label, such as {1: 60, 2: 120}");
    for (const std::string& name : value.keys()) {
      const CaseValue entry = value[name];
      const auto [place, fresh] = by_label->emplace(label(entry, parse_integer(name)), 0);
      if (!fresh) entry.fail("repeats a label; keep one");
      ReadMember{entry, key, fluid}(&place->second);
    }
  }

  void operator()(const Parts& parts) const {
    if (parts.count == Parts::Count::list) return parts.resize(value.items(parts.limit).size());
    const bool is_switch = parts.defaults().form == Short::true_or_false && !value.is_map();
    parts.resize((is_switch ? value.boolean() : value.filled()) ? 1 : 0);
  }

  static int label(const CaseValue& place, std::optional<std::int64_t> number) {
    if (!number || *number != static_cast<int>(*number)) {
      place.fail(
          "a label must be a whole number within 2^31; for other values use a threshold, "
          "as in `solid: {above: 0.5}`");
    }
    return static_cast<int>(*number);
  }
};

bool changes_nothing(const Key& key, const Key& fresh) {
  const auto numbers = key.numbers();
  const auto neutral = [](const auto& angle) { return angle.second == 90; };
  return key.spelling == Spelling::angle ? std::all_of(numbers.begin(), numbers.end(), neutral)
                                         : numbers == fresh.numbers();
}

bool holds_words(const CaseValue& list) {
  const std::vector<CaseValue> items = list.items(case_limits::values);
  return !items.empty() && items[0].filled() && !items[0].is_list() && !items[0].is_map() &&
         std::isalpha(static_cast<unsigned char>(items[0].text()[0])) != 0;
}

void read_parts(const CaseValue& value, const Parts& parts, const Fluid& fluid);

void read_key(const CaseValue& value, const Key& key, const Key& fresh, const Fluid& fluid) {
  const Need* unmet = key.unmet();
  if (key.is_required && unmet == nullptr && !key.example.empty()) value.require(key.example);
  if (key.takes_blank ? !value.filled() : !value && !(key.is_required && unmet == nullptr)) return;
  if (!key.is_foreign) std::visit(ReadMember{value, key, fluid}, key.member);
  if (unmet != nullptr && (key.is_foreign || !changes_nothing(key, fresh))) {
    value.fail(fmt::format(
        "has no effect here, since it applies only {}; remove it, or pass --set {}=null",
        unmet->text, value.key()));
  }
  check_range(value.key(), key);  // at once, since later values may be divided by it
  if (const auto* parts = std::get_if<Parts>(&key.member)) read_parts(value, *parts, fluid);
}

void read_parts(const CaseValue& value, const Parts& parts, const Fluid& fluid) {
  const Table fresh = parts.defaults();
  std::vector<std::string> names;
  for (const Key& key : fresh.keys) names.emplace_back(key.name);
  const auto maps =
      parts.count == Parts::Count::list ? value.items(parts.limit) : std::vector{value};
  for (std::size_t n = 0; n < parts.size(); ++n) {
    const CaseValue& map = maps[n];
    const bool brief = fresh.form != Short::nothing && !map.is_map();
    const bool for_all =
        fresh.form == Short::one_for_all && (brief || (map["type"] && !map["low"] && !map["high"]));
    if (!brief && !for_all) map.allow(names);
    for (std::size_t i = 0; i < names.size(); ++i) {
      const bool itself = for_all || (brief && fresh.takes_first_key() &&
                                      i == (fresh.takes_words() && holds_words(map) ? 1 : 0));
      // The table is made anew for each key, whose needs may follow from those before it.
      read_key(itself ? map : map[names[i]], parts.table(n).keys[i], fresh.keys[i], fluid);
    }
  }
}

/// The geometry's `contact_angle` may hold the map of `contact_angles`.
YamlNode with_plain_names(YamlNode tree) {
  const YamlNode* node = &tree;
  for (const char* name : {"domain", "geometry"})
    node = node != nullptr ? node->child(name) : nullptr;
  if (node == nullptr || node->child("contact_angles") != nullptr) return tree;
  const YamlNode* angle = node->child("contact_angle");
  if (angle != nullptr && angle->kind == YamlNode::Kind::map)
    writable(*angle)->key = "contact_angles";
  return tree;
}

}  // namespace

Case read_values(const YamlNode& tree, const std::optional<std::filesystem::path>& folder) {
  Case settings;
  const CaseContext context{folder, settings.units};
  const YamlNode plain = with_plain_names(tree);
  const CaseValue root(&plain, "", context);
  if (!root.filled())
    root.fail("the file is empty; a case needs domain.size, fluid.model and run.steps");
  if (const CaseValue groups = root["particles"]; groups.filled() && !groups.is_list()) {
    groups.fail("must be a list of groups; start each with a dash, as in `- radius: 5`");
  }
  read_parts(root, whole_case(settings), settings.fluid);
  return settings;
}

Case read_tree(const YamlNode& tree, const std::filesystem::path& folder) {
  Case settings = read_values(tree, folder);
  open_files(settings);
  validate(settings);
  return settings;
}

}  // namespace kolloid::detail
