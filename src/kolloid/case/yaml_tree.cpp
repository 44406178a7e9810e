#include "kolloid/case/yaml_tree.hpp"

#include <fmt/format.h>
#include <yaml-cpp/anchor.h>
#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>

#include "kolloid/core/error.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

using Kind = YamlNode::Kind;

[[noreturn]] void fail(const std::string& name, std::int64_t line, const std::string& message) {
  throw InputError(fmt::format("{}:{}: {}", name, line, message));
}

std::string too_deep() {
  return fmt::format("the nesting is deeper than the limit of {} levels", case_limits::depth);
}

std::string too_many() {
  return fmt::format(
      "the case exceeds the limit of {} values, with each alias counted as what it stands for; "
      "put long lists of spheres in a particle file",
      case_limits::values);
}

/// Where the quoted text that opens at `start` closes; npos if it never does.
std::size_t closing_quote(std::string_view text, std::size_t start) {
  const char quote = text[start];
  for (std::size_t i = start + 1; i < text.size(); ++i) {
    const bool escape = quote == '"' ? text[i] == '\\' : text.substr(i, 2) == "''";
    if (escape) {
      ++i;
    } else if (text[i] == quote) {
      return i;
    }
  }
  return std::string_view::npos;
}

/// yaml-cpp scans all that is in brackets before it reports any of it, and misreads tabs and open
/// quotes, so these are looked at first.
void screen(std::string_view text, const std::string& name) {
  std::size_t depth = 0;
  std::size_t values = 0;
  char last = '\n';  // the last character that is not a blank
  const auto fail_at = [&](std::size_t at, const std::string& message) {
    fail(name, std::count(text.begin(), text.begin() + at, '\n') + 1, message);
  };
  std::size_t tab = std::string_view::npos;  // in this line's indentation
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\t' && last == '\n' && depth == 0) tab = i;
    if (c == ' ' || c == '\t') continue;
    if (c == '#' && (last == '\n' || last != text[i - 1])) {
      i = std::min(text.find('\n', i), text.size()) - 1;
      continue;
    }
    if (c != '\n' && tab != std::string_view::npos) {
      fail_at(tab, "the line is indented with a tab; YAML needs spaces");
    }
    tab = std::string_view::npos;
    const bool opens_value = last == '\n' || last == ':' || last == '-' ||
                             (depth > 0 && (last == '[' || last == '{' || last == ','));
    if ((c == '"' || c == '\'') && opens_value) {
      const std::size_t end = closing_quote(text, i);
      if (end == std::string_view::npos) fail_at(i, "this quote is never closed");
      i = end;
    } else if (c == '[' || c == '{') {
      if (++depth > case_limits::depth) fail_at(i, too_deep());
    } else if (c == ']' || c == '}') {
      depth -= depth > 0 ? 1 : 0;
    } else if (depth > 0 && (c == ',' || c == ':') && ++values > case_limits::values) {
      fail_at(i, too_many());
    }
    last = c;
  }
}

/// yaml-cpp turns the escapes `\_` and `\N` into single bytes of Latin-1.
std::string mend_escapes(std::string_view value) {
  std::string text;
  while (!value.empty()) {
    const char* start = value.data();
    if (take_utf8(value) == 0xFFFD) text += '\xC2';
    text.append(start, value.data());
  }
  return text;
}

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string name) : name_(std::move(name)) {}

  YamlNode take_root() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& mark) override { document_line_ = mark.line + 1; }
  void OnDocumentEnd() override { anchors_.clear(); }
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish(start(Kind::null, mark, anchor));
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Part part = start(Kind::scalar, mark, anchor);
    if (value.size() > case_limits::value_bytes) {
      fail(name_, part.node.line,
           fmt::format("a value is longer than the limit of {} bytes", case_limits::value_bytes));
    }
    if (value.find(undecodable) != std::string::npos) {
      fail(name_, part.node.line,
           in_quotes(value) + " is in an unknown encoding; save the file as UTF-8");
    }
    part.node.text = mend_escapes(value);
    spend(value.size() / 64, mark);
    finish(std::move(part));
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) fail(name_, mark.line + 1, "an alias cannot contain itself");
    spend(found->second.cost, mark);
    if (open_.size() + found->second.height > case_limits::depth) {
      fail(name_, mark.line + 1, too_deep());
    }
    attach(found->second);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Part {
    YamlNode node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::size_t cost = 0;  ///< what was spent before it; once finished, what it took
    std::size_t height = 0;
    std::optional<YamlNode> key;       ///< that waits for its value
    std::map<std::string, int> lines;  ///< of the keys so far
    std::vector<YamlNode> merged;      ///< entries from `<<`
  };

  void spend(std::size_t values, const YAML::Mark& mark) {
    spent_ += values;
    if (spent_ > case_limits::values) fail(name_, mark.line + 1, too_many());
  }

  Part start(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    Part part;
    part.node.kind = kind;
    part.node.line = mark.line + 1;
    part.anchor = anchor;
    part.cost = spent_;
    spend(1, mark);
    return part;
  }

  void open(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    if (open_.size() >= case_limits::depth) fail(name_, mark.line + 1, too_deep());
    open_.push_back(start(kind, mark, anchor));
  }

  void close() {
    Part part = std::move(open_.back());
    open_.pop_back();
    for (YamlNode& entry : part.merged) {
      if (part.lines.emplace(entry.key, entry.line).second) {
        part.node.children.push_back(std::move(entry));
      }
    }
    part.merged.clear();
    part.lines.clear();
    ++part.height;
    finish(std::move(part));
  }

  void finish(Part part) {
    part.cost = spent_ - part.cost;
    if (part.anchor != YAML::NullAnchor) anchors_[part.anchor] = part;
    attach(std::move(part));
  }

  void attach(Part part) {
    if (open_.empty()) {
      if (part.node.kind == Kind::null) return;
      if (root_.kind != Kind::null) {
        fail(name_, document_line_,
             "a second document starts here; a case is one document, with its sections "
             "indented alike");
      }
      root_ = std::move(part.node);
      return;
    }
    Part& parent = open_.back();
    parent.height = std::max(parent.height, part.height);
    if (parent.node.kind == Kind::list) {
      parent.node.children.push_back(std::move(part.node));
    } else if (parent.key) {
      add_entry(parent, *parent.key, std::move(part.node));
      parent.key.reset();
    } else if (part.node.kind == Kind::scalar) {
      parent.key = std::move(part.node);
    } else {
      fail(name_, part.node.line, "a key must be a word; look for a stray comma, colon or bracket");
    }
  }

  void add_entry(Part& map, const YamlNode& key, YamlNode value) const {
    value.key = canonical_name(key.text);
    value.line = key.line;
    // {radius: 5,5} is the key `radius` with the value 5, and the key `5` with none.
    if (value.kind == Kind::null && key.text.find_first_of("0123456789") == 0 &&
        !map.node.children.empty()) {
      const YamlNode& before = map.node.children.back();
      fail(name_, key.line,
           fmt::format("{}: {} has a decimal comma; write a point", before.key,
                       in_quotes(before.text + "," + key.text)));
    }
    const auto [earlier, fresh] = map.lines.emplace(value.key, key.line);
    if (!fresh) {
      fail(name_, key.line,
           fmt::format("duplicate key {}: it is repeated on line {} after line {}; keep one",
                       in_quotes(key.text), key.line, earlier->second));
    }
    if (key.text != "<<") {
      map.node.children.push_back(std::move(value));
    } else if (value.kind == Kind::list) {
      for (YamlNode& source : value.children) merge(map, source, key.line);
    } else {
      merge(map, value, key.line);
    }
  }

  void merge(Part& map, YamlNode& source, int line) const {
    if (source.kind != Kind::map) fail(name_, line, "`<<` takes the alias of a map, such as *base");
    std::move(source.children.begin(), source.children.end(), std::back_inserter(map.merged));
  }

  std::string name_;
  YamlNode root_;
  std::vector<Part> open_;
  std::map<YAML::anchor_t, Part> anchors_;
  std::size_t spent_ = 0;
  int document_line_ = 1;
};

std::string syntax_cure(const std::string& message) {
  if (message.find("escape") != std::string::npos || message.find("hex") != std::string::npos) {
    return "put text with backslashes in single quotes";
  }
  if (message.find("flow") != std::string::npos) return "look for a bracket that is not closed";
  return "check the indentation here and above, put a space after each colon and a # before a "
         "title, and quote text that contains ': '";
}

}  // namespace

const YamlNode* YamlNode::child(std::string_view name) const {
  if (kind == Kind::list) {
    const auto index = parse_integer(name);
    const bool inside = index && *index >= 0 && *index < static_cast<std::int64_t>(children.size());
    return inside ? &children[static_cast<std::size_t>(*index)] : nullptr;
  }
  const auto found = std::find_if(children.begin(), children.end(),
                                  [&](const YamlNode& node) { return node.key == name; });
  return found == children.end() ? nullptr : &*found;
}

std::string canonical_name(std::string_view name) {
  std::string word = lower_case(trim(name));
  for (std::size_t i = 1; i < word.size(); ++i) {
    if (word[i] == '-' || word[i] == ' ') word[i] = '_';
  }
  if (word == "center") return "centre";
  if (word == "color_gradient") return "colour_gradient";
  return word;
}

YamlNode parse_yaml(const std::string& text, const std::string& name) {
  screen(text, name);
  TreeBuilder builder(name);
  // With the mark, yaml-cpp does not guess at the encoding.
  std::istringstream stream("\xEF\xBB\xBF" + text + "\n");
  try {
    YAML::Parser parser(stream);
    // yaml-cpp finds empty documents without end after a stray comma.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 8) throw InputError(name + ": not valid YAML; look for a stray comma");
    }
  } catch (const YAML::Exception& error) {
    const std::int64_t last = std::count(text.begin(), text.end(), '\n') + 1;
    fail(name, std::clamp<std::int64_t>(error.mark.line + 1, 1, last),
         fmt::format("not valid YAML ({}); {}", in_quotes(error.msg), syntax_cure(error.msg)));
  }
  return builder.take_root();
}

}  // namespace kolloid::detail
