#include "kolloid/case/writer.hpp"

#include <fmt/format.h>

#include "kolloid/case/keys.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

using Kind = YamlNode::Kind;

YamlNode scalar(std::string text) { return {Kind::scalar, "", std::move(text), {}}; }

YamlNode named(std::string_view key, YamlNode node) {
  node.key = key;
  return node;
}

/// Makes the node of a member, which is null if there is nothing to write.
struct WriteMember {
  bool for_restart = false;

  YamlNode operator()(bool* value) const { return scalar(*value ? "true" : "false"); }
  YamlNode operator()(double* value) const { return scalar(yaml_number(*value)); }
  YamlNode operator()(std::string* text) const { return scalar(yaml_string(*text)); }
  YamlNode operator()(const Choice& word) const { return scalar(word.names.at(word.get())); }
  YamlNode operator()(const Choices& words) const {
    std::vector<std::string> items;
    for (const int index : words.get()) items.push_back(words.names.at(index));
    return scalar("[" + join(items) + "]");
  }
  template <class T>
  YamlNode operator()(std::optional<T>* value) const {
    return *value ? (*this)(&**value) : YamlNode{};
  }

  template <class T>
  YamlNode operator()(T* value) const {
    if constexpr (std::is_integral_v<T>) {
      return scalar(std::to_string(*value));
    } else {
      std::vector<std::string> items;
      for (auto& item : *value) items.push_back((*this)(&item).text);
      return scalar("[" + join(items) + "]");
    }
  }

  YamlNode operator()(PerColour* value) const {
    if (value->red == value->blue) return (*this)(&value->blue);
    return {Kind::map,
            "",
            "",
            {named("red", (*this)(&value->red)), named("blue", (*this)(&value->blue))}};
  }

  YamlNode operator()(std::map<int, double>* values) const {
    YamlNode map{Kind::map, "", "", {}};
    for (auto& [label, value] : *values)
      map.children.push_back(named(std::to_string(label), (*this)(&value)));
    return map;
  }

  YamlNode operator()(const Parts& parts) const {
    if (parts.count != Parts::Count::list)
      return parts.size() == 0 ? scalar("false") : (*this)(parts.table(0));
    YamlNode items{Kind::list, "", "", {}};
    for (std::size_t n = 0; n < parts.size(); ++n)
      items.children.push_back((*this)(parts.table(n)));
    return items;
  }

  YamlNode operator()(const Table& table) const {
    const bool one_line = table.title == "sphere";
    YamlNode map{Kind::map, "", "", {}};
    for (const Key& key : table.keys) {
      if ((key.unmet() != nullptr && !one_line) || (for_restart && key.may_change)) continue;
      YamlNode node = key.is_left_out() ? YamlNode{} : std::visit(*this, key.member);
      if (node.kind != Kind::null) map.children.push_back(named(key.name, std::move(node)));
    }
    if (table.form == Table::Short::one_for_all && map.children[0].children[0].text == "periodic")
      return scalar("periodic");
    if (table.form == Table::Short::bare_first_key) {
      if (map.children.empty()) return {};
      if (!table.keys[0].is_left_out() || (table.takes_words() && !table.keys[1].is_left_out()))
        return map.children[0];
    }
    if (!one_line) return map;
    std::vector<std::string> pairs;
    for (const YamlNode& child : map.children) pairs.push_back(child.key + ": " + child.text);
    return scalar("{" + join(pairs) + "}");
  }
};

/// `lead` starts the first line, and as many blanks start the others.
void emit(const YamlNode& node, std::string lead, std::string& text) {
  for (const YamlNode& child : node.children) {
    const bool item = node.kind == Kind::list;
    const std::string start = lead + (item ? "-" : child.key + ":");
    lead.assign(lead.size(), ' ');
    if (child.kind == Kind::scalar || child.children.empty()) {
      text += start + " " + (child.kind == Kind::scalar ? child.text : "[]") + "\n";
    } else if (item) {
      emit(child, start + " ", text);
    } else {
      text += start + "\n";
      emit(child, lead + "  ", text);
    }
  }
}

}  // namespace

std::string yaml_string(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    const char* start = text.data();
    const char32_t code = take_utf8(text);
    // Decoding changes unusual spaces, and YAML takes some characters for line breaks.
    const bool unprintable = code < 0x20 || (code >= 0x7F && code <= 0xA0) || code == 0xFEFF ||
                             (code >= 0x2000 && code <= 0x202F && (code < 0x2010 || code > 0x2027));
    if (unprintable) {
      quoted += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
    } else {
      if (code == '"' || code == '\\') quoted += '\\';
      quoted.append(start, text.data());
    }
  }
  return quoted + '"';
}

std::string yaml_number(double value) {
  std::string text = fmt::format("{}", value);
  // YAML 1.1 readers, such as PyYAML, take 1e-05 for a word.
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

std::string yaml_vector(const Vector& value) { return WriteMember{}(writable(value)).text; }

std::string yaml_sphere(const ListedParticle& sphere) {
  return WriteMember{}(sphere_keys(sphere, Case{})).text;
}

std::string default_of(const Key& key) {
  const bool none = (key.is_required && !key.example.empty()) || key.omits_default ||
                    std::holds_alternative<Parts>(key.member);
  return none ? "" : std::visit(WriteMember{}, key.member).text;
}

std::string help_of(const Key& key) {
  std::vector<std::string> needs;
  for (const Need& need : key.needs) needs.emplace_back(need.text);
  return std::string(key.help) + (needs.empty() ? "" : " Only " + join(needs, ", and ") + ".") +
         (key.may_change ? " A restart may change it." : "") +
         (key.may_change_later ? " `--from` may change it." : "");
}

YamlNode case_tree(Case settings, bool for_restart) {
  for (ParticleGroup& group : settings.particles) {
    if (!group.file.empty() && !group.list.empty()) group.count = group.list.size();
  }
  return WriteMember{for_restart}(whole_case(settings));
}

Case without_lists(Case settings) {
  for (ParticleGroup& group : settings.particles) {
    if (!group.file.empty() && !group.list.empty()) group.count = group.list.size();
    group.list = {};
  }
  return settings;
}

std::string case_to_yaml(const Case& settings) {
  std::string text;
  emit(case_tree(settings, false), "", text);
  return text;
}

}  // namespace kolloid::detail
