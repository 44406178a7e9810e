#include "kolloid/case/lbcuda/input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <variant>

#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

using Words = std::vector<std::string_view>;

std::string_view before_comment(std::string_view line) {
  return trim(line.substr(0, line.find_first_of("!#")));
}

std::optional<bool> parse_logical(std::string_view word) {
  const Words bare = split(word, ".'\"");
  const std::string name = bare.size() == 1 ? lower_case(bare.front()) : "";
  if (is_among(name, "t true yes")) return true;
  if (is_among(name, "f false no")) return false;
  return std::nullopt;
}

template <class Value>
Value expect(const std::optional<Value>& value, std::string_view what, const char* kind,
             std::string_view word, const Lines& line) {
  if (!value) line.fail(fmt::format("{} must be {}, not {}", what, kind, in_quotes(word)));
  return *value;
}

void assign(std::int64_t& target, std::string_view word, std::string_view what, const Lines& line) {
  auto value = parse_integer(word);
  if (value < 0) value.reset();
  target = expect(value, what, "a whole number from 0", word, line);
}
void assign(double& target, std::string_view word, std::string_view what, const Lines& line) {
  target = expect(parse_real(word), what, "a finite number", word, line);
}
void assign(bool& target, std::string_view word, std::string_view what, const Lines& line) {
  target = expect(parse_logical(word), what, "YES, NO, .true. or .false.", word, line);
}
template <class Value>
void assign(std::optional<Value>& target, std::string_view word, std::string_view what,
            const Lines& line) {
  assign(target.emplace(), word, what, line);
}

/// The form with one item a line.
class Positional {
 public:
  explicit Positional(Lines lines) : lines_(std::move(lines)) {}

  LbcudaInput read() {
    // A title does not start like a number; a mistyped number must not pass for one.
    const auto is_title = [](const Words& words) {
      const auto digit = words.front().find_first_of("0123456789");
      return digit == std::string_view::npos || (digit > 2 && words.size() > 1);
    };
    while (!peek().empty() && is_title(peek())) advance(lines_);

    LbcudaInput input;
    one(input.steps, "the number of steps");
    one(input.print_every, "the print interval");
    one(input.snapshot_every, "the snapshot interval");
    if (const Words second = peek(2); second.empty() || !parse_logical(second.front())) {
      one(input.start_type, "the start type");
    }
    three(input.velocity, "the velocity");
    const Words particles = take(1, "YES or NO for particles");
    assign(input.with_particles, particles[0], "the switch for particles", lines_);
    if (input.with_particles) {
      require_words(particles, 2, "YES and the count of particles");
      assign(input.particle_count, particles[1], "the count of particles", lines_);
    }
    three(input.force, "the force on particles");
    if (!peek().empty() && starts_with(lower_case(peek().front()), "max_")) {
      assign(input.max_velocity, take(2, "MAX_PARTICLE_VEL")[1], "MAX_PARTICLE_VEL", lines_);
    }
    one(input.rotation, "the switch for rotation");
    three(input.torque, "the torque on particles");
    if (!advance(lines_).empty()) {
      input.unread.push_back(fmt::format(
          "Line {} and any after it: LBcuda stops reading at the torque.", lines_.number()));
    }
    return input;
  }

 private:
  static Words advance(Lines& lines) {
    while (lines.next()) {
      Words words = split(before_comment(lines.text()), " \t,;");
      if (!words.empty()) return words;
    }
    return {};
  }

  [[nodiscard]] Words peek(int distance = 1) const {
    Lines ahead = lines_;
    for (int i = 1; i < distance; ++i) advance(ahead);
    return advance(ahead);
  }

  void require_words(const Words& words, std::size_t count, const char* what) const {
    if (words.empty()) lines_.fail(fmt::format("the file ends before {}", what));
    if (words.size() < count) {
      lines_.fail(fmt::format("expected {} words for {}, but found {}", count, what,
                              in_quotes(lines_.text())));
    }
    // Fortran would read 0,01 as two numbers, and drop the last.
    const std::string_view line = before_comment(lines_.text());
    const bool cut =
        words.size() > count && parse_real(words[count]) && parse_real(words[count - 1]) &&
        line.substr(0, words[count].data() - line.data()).find(',') != std::string_view::npos;
    if (cut) {
      lines_.fail(
          fmt::format("{} has a decimal comma or a thousands separator; write a point", what));
    }
  }

  Words take(std::size_t count, const char* what) {
    Words words = advance(lines_);
    require_words(words, count, what);
    return words;
  }

  template <class Value>
  void one(Value& target, const char* what) {
    assign(target, take(1, what).front(), what, lines_);
  }

  void three(Vector& target, const char* what) {
    const Words words = take(3, what);
    for (std::size_t axis = 0; axis < 3; ++axis) assign(target[axis], words[axis], what, lines_);
  }

  Lines lines_;
};

/// Words, quoted strings, `=` and `/`, up to a comment.
Words namelist_tokens(std::string_view line) {
  Words tokens;
  for (std::size_t at = 0; (at = line.find_first_not_of(" \t,;", at)) != std::string_view::npos;) {
    const char c = line[at];
    if (c == '!' || c == '#') break;
    std::size_t end = at + 1;
    if (c == '"' || c == '\'') {
      end = std::min(line.find(c, end), line.size() - 1) + 1;
    } else if (c != '=' && c != '/') {
      end = line.find_first_of(" \t,;=/!&", end);
    }
    tokens.push_back(line.substr(at, end - at));
    at = end;
  }
  return tokens;
}

bool opens_group(std::string_view text) {
  return text.size() > 1 && (text[0] == '&' || text[0] == '$');
}

/// The Fortran namelist form.
class Namelist {
 public:
  explicit Namelist(Lines lines) : lines_(std::move(lines)) {}

  LbcudaInput read() {
    while (lines_.next()) {
      const Words tokens = namelist_tokens(lines_.text());
      for (std::size_t i = 0; i < tokens.size(); ++i) {
        const bool is_name = i + 1 < tokens.size() && tokens[i + 1] == "=";
        // What follows a slash is a comment, which would cut 2/3 short without a word.
        if (tokens[i] == "/" && i + 1 < tokens.size() && parse_real(tokens[i + 1])) {
          lines_.fail("a slash ends the group; write a fraction as a decimal number");
        }
        is_name ? start_entry(tokens[i++]) : take(tokens[i]);
      }
    }
    if (open_) lines_.fail("the last group is not closed by / or &end; is the file cut short?");
    if (!has_steps_) lines_.fail("nIter is missing; add it to &simulation");
    return std::move(input_);
  }

 private:
  using Target = std::variant<std::int64_t*, double*, bool*, std::optional<std::int64_t>*,
                              std::optional<double>*>;

  void start_entry(std::string_view name) {
    name_ = lower_case(name);
    values_ = 0;
    if (!open_) {
      if (targets_.count(name_) == 0) return;
      lines_.fail(in_quotes(name) + " is outside any group, where LBcuda would not read it");
    }
    if (const auto [earlier, fresh] = seen_.emplace(name_, lines_.number()); !fresh) {
      lines_.fail(
          fmt::format("{} is repeated after line {}; keep one", in_quotes(name), earlier->second));
    }
    if (seen_.size() > 1000) lines_.fail("the limit is 1000 names");
    if (targets_.count(name_) != 0) return;
    std::vector<std::string> known;
    for (const auto& entry : targets_) known.push_back(entry.first);
    const auto meant = nearest(name_, known);
    input_.unread.push_back(fmt::format("{} on line {}: the name is unknown{}.", in_quotes(name),
                                        lines_.number(),
                                        meant ? " (the nearest is " + *meant + ")" : ""));
  }

  void take(std::string_view token) {
    if (token == "/" || opens_group(token)) {
      const bool closes = token == "/" || lower_case(token.substr(1)) == "end";
      if (open_ && !closes) lines_.fail("the group before this is not closed by / or &end");
      open_ = !closes;
      name_.clear();
      return;
    }
    if (!open_) return;
    if (name_.empty()) lines_.fail("expected name=value, but found " + in_quotes(token));
    const auto target = targets_.find(name_);
    if (target == targets_.end()) return;
    if (++values_ > 1) {
      lines_.fail(
          fmt::format("{} takes one value, but {} follows it; write a decimal comma as a "
                      "point, and an entry as name=value",
                      name_, in_quotes(token)));
    }
    std::visit([&](auto* value) { assign(*value, token, name_, lines_); }, target->second);
    has_steps_ = has_steps_ || name_ == "niter";
  }

  Lines lines_;
  LbcudaInput input_;
  const std::map<std::string, Target> targets_{{"niter", &input_.steps},
                                               {"niterout", &input_.print_every},
                                               {"nitervtk", &input_.snapshot_every},
                                               {"inittype", &input_.start_type},
                                               {"vx", &input_.velocity[0]},
                                               {"vy", &input_.velocity[1]},
                                               {"vz", &input_.velocity[2]},
                                               {"densr", &input_.density.red},
                                               {"densb", &input_.density.blue},
                                               {"taur", &input_.tau.red},
                                               {"taub", &input_.tau.blue},
                                               {"withparticles", &input_.with_particles},
                                               {"numatoms", &input_.particle_count},
                                               {"lrotate", &input_.rotation},
                                               {"max_vel", &input_.max_velocity},
                                               {"ext_fxx", &input_.force[0]},
                                               {"ext_fyy", &input_.force[1]},
                                               {"ext_fzz", &input_.force[2]},
                                               {"ext_tqx", &input_.torque[0]},
                                               {"ext_tqy", &input_.torque[1]},
                                               {"ext_tqz", &input_.torque[2]}};
  std::map<std::string, std::int64_t> seen_;
  std::string name_;  ///< of the entry being read
  int values_ = 0;
  bool open_ = false;
  bool has_steps_ = false;
};

}  // namespace

LbcudaInput parse_lbcuda(std::string_view text, const std::string& name) {
  const Lines start(text, name);
  for (Lines line = start; line.next();) {
    if (opens_group(line.text())) return Namelist(start).read();
  }
  return Positional(start).read();
}

}  // namespace kolloid::detail
