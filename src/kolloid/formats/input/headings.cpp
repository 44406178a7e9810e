#include "kolloid/formats/input/headings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "kolloid/simulation/case_names.hpp"

namespace kolloid::detail {
namespace {

using Headings = std::vector<std::string>;
using Property = ParticleGroup::Property;
using Spellings = std::array<std::string_view, column::count>;

/// The headings of each meaning, as reduced() leaves them. The first is its name. Those after a bar
/// were passed over by the first releases.
constexpr Spellings spellings{
    "x posx positionx xpos xposition centrex centerx points0",
    "y posy positiony ypos yposition centrey centery points1",
    "z posz positionz zpos zposition centrez centerz points2",
    "vx velx velocityx velocity0",
    "vy vely velocityy velocity1",
    "vz velz velocityz velocity2",
    "ox omegax wx angularvelocityx angularvelocity0",
    "oy omegay wy angularvelocityy angularvelocity1",
    "oz omegaz wz angularvelocityz angularvelocity2",
    "ix imagex image0 periodicimagex",
    "iy imagey image1 periodicimagey",
    "iz imagez image2 periodicimagez",
    "| mux dipolex dipoleorientationx",
    "| muy dipoley dipoleorientationy",
    "| muz dipolez dipoleorientationz",
    "qw q0 quatw orientationw orientation0 | cqw cquatw quaternionw",
    "qx q1 quati orientationx orientation1 | qi cqi cqx cquati quatx quaternionx",
    "qy q2 quatj orientationy orientation2 | qj cqj cqy cquatj quaty quaterniony",
    "qz q3 quatk orientationz orientation3 | qk cqk cqz cquatk quatz quaternionz",
    "phi",
    "theta",
    "psi",
    "| blockiness1 roundness1",
    "| blockiness2 roundness2",
    "radius r rad radii",
    "diameter d diam",
    "contactangle",
    "semiaxisx semiaxesx semiaxes0 semiaxisa asphericalshapex",
    "semiaxisy semiaxesy semiaxes1 semiaxisb asphericalshapey",
    "semiaxisz semiaxesz semiaxes2 semiaxisc asphericalshapez",
    "shapex cdiameter[1]",
    "shapey cdiameter[2]",
    "shapez cdiameter[3]"};

/// A key of `columns`. It takes the place of all the meanings from `rivals` up to `rivals_end`.
struct Quantity {
  const char* key;
  Headings FileColumns::*headings;
  std::size_t first, components, rivals, rivals_end;
};

constexpr Quantity alone(const char* key, Headings FileColumns::*headings, std::size_t first,
                         std::size_t components) {
  return {key, headings, first, components, first, first + components};
}

constexpr std::array quantities{
    alone("position", &FileColumns::position, column::position, 3),
    alone("velocity", &FileColumns::velocity, column::velocity, 3),
    alone("angular_velocity", &FileColumns::angular_velocity, column::angular_velocity, 3),
    alone("image", &FileColumns::image, column::image, 3),
    alone("dipole", &FileColumns::dipole, column::dipole, 3),
    alone("contact_angle", &FileColumns::contact_angle, column::contact_angle, 1),
    Quantity{"orientation", &FileColumns::orientation, column::quaternion, 4, column::quaternion,
             column::psi + 1},
    Quantity{"radius", &FileColumns::radius, column::radius, 1, column::radius,
             column::diameter + 1},
    Quantity{"diameter", &FileColumns::diameter, column::diameter, 1, column::radius,
             column::diameter + 1},
    Quantity{"semi_axes", &FileColumns::semi_axes, column::semi_axes, 3, column::semi_axes,
             column::count},
    Quantity{"diameters", &FileColumns::diameters, column::diameters, 3, column::semi_axes,
             column::count}};

/// In lower case, and without what only parts its words.
std::string reduced(std::string_view heading) {
  // ParaView's name for the points of an XDMF file is empty.
  std::string word = is_among(heading, ":0 :1 :2") ? "points" : "";
  for (const char c : lower_case(heading)) {
    if (std::string_view(" \t_.-#:|").find(c) == std::string_view::npos) word += c;
  }
  return word;
}

std::optional<std::size_t> meaning_of(std::string_view heading, Reading reading) {
  const std::string word = reduced(heading);
  for (std::size_t meaning = 0; meaning < column::count; ++meaning) {
    std::string_view known = spellings[meaning];
    if (reading == Reading::as_released) known = known.substr(0, known.find('|'));
    if (is_among(word, known)) return meaning;
  }
  return std::nullopt;
}

bool holds_any(std::string_view word, std::string_view stems) {
  const auto all = split(stems);
  return std::any_of(all.begin(), all.end(), [&](std::string_view stem) {
    return word.find(stem) != std::string_view::npos;
  });
}

/// Gives each column of one header its meaning, or none.
class Interpretation {
 public:
  Interpretation(const Headings& headings, const ParticleRequest& request, const Lines& header)
      : headings_(headings), request_(request), header_(header) {
    for (const std::string& heading : headings) {
      words_.push_back(reduced(heading));
      meanings_.push_back(meaning_of(heading, request.reading));
    }
    if (is_careful()) heed_dialects();
    if (!request.needs_dipoles()) drop(column::dipole, column::dipole + 3);
    if (request.group.columns) {
      for (const Quantity& quantity : quantities) heed(quantity);
    }
    refuse_units();
    if (shapes_give_way()) drop(column::semi_axes, column::count);
    if (is_careful()) refuse_what_is_needed();
    if (!is_shaped()) drop(column::blockiness, column::blockiness + 2);
  }

  [[nodiscard]] ColumnPlaces places() const {
    ColumnPlaces places;
    for (std::size_t n = 0; n < headings_.size(); ++n) {
      const auto& meaning = meanings_[n];
      if (!meaning) {
        if (!words_[n].empty() && words_[n] != "id") places.unread.push_back(headings_[n]);
        continue;
      }
      if (places.of[*meaning]) {
        header_.fail(fmt::format("two columns give {}; keep one, or choose with the key `columns`",
                                 name_of_column(*meaning)));
      }
      places.of[*meaning] = n;
    }
    for (const Quantity& quantity : quantities) {
      const std::size_t end = quantity.first + quantity.components;
      if (quantity.first != column::position && !has(quantity.first, end)) continue;
      for (std::size_t meaning = quantity.first; meaning < end; ++meaning) {
        if (places.of[meaning]) continue;
        header_.fail(
            fmt::format("there is no column {}; add it, or name the headings in `columns.{}`",
                        name_of_column(meaning), quantity.key));
      }
    }
    return places;
  }

 private:
  [[nodiscard]] bool is_careful() const { return request_.reading == Reading::careful; }
  [[nodiscard]] std::size_t find(std::string_view word) const {
    return std::find(words_.begin(), words_.end(), word) - words_.begin();
  }
  [[nodiscard]] bool names(std::string_view word) const { return find(word) < words_.size(); }
  [[nodiscard]] bool has(std::size_t first, std::size_t end) const {
    return std::any_of(meanings_.begin(), meanings_.end(),
                       [&](const auto& meaning) { return meaning >= first && meaning < end; });
  }
  [[nodiscard]] bool is_shaped() const {
    return has(column::semi_axes, column::count) && !request_.ignores(Property::semi_axes);
  }
  void drop(std::size_t first, std::size_t end) {
    for (auto& meaning : meanings_) {
      if (meaning >= first && meaning < end) meaning.reset();
    }
  }
  void assign(std::string_view words, std::size_t first) {
    for (const std::string_view word : split(words)) {
      if (names(word)) meanings_[find(word)] = first;
      ++first;
    }
  }

  /// Some codes give a common heading a meaning of their own, and are known by their other ones.
  void heed_dialects() {
    const bool liggghts =
        names("shapex") && (names("quat1") || has(column::blockiness, column::radius));
    if (liggghts) {
      assign("shapex shapey shapez", column::semi_axes);
      assign("quat1 quat2 quat3 quat4", column::quaternion);
    }
    // LAMMPS itself cannot head a column quatw, and would have diameters under c_shape.
    const bool ovito = names("quatw") && find("quatw") == find("quati") + 3;
    if (ovito && request_.group.radius == 0 && !has(column::semi_axes, column::count))
      assign("cshape[1] cshape[2] cshape[3]", column::semi_axes);
    // Numbered from 1, a quaternion may have its scalar at either end.
    if (names("q4") && !names("q0")) drop(column::quaternion, column::phi);
  }

  /// The case's own word on a quantity.
  void heed(const Quantity& quantity) {
    const Headings& wanted = request_.group.columns.value().*quantity.headings;
    if (wanted.empty()) return;
    if (wanted.size() != quantity.components) {
      header_.fail(fmt::format("columns.{} must list {} of these headings, but lists {}",
                               quantity.key, quantity.components, wanted.size()));
    }
    if (quantity.first == column::dipole && !request_.needs_dipoles())
      header_.fail("columns.dipole has no effect, since the group has no `dipole`; remove it");
    drop(quantity.rivals, quantity.rivals_end);
    for (std::size_t n = 0; n < wanted.size(); ++n) {
      const std::size_t at = find(reduced(wanted[n]));
      if (at == words_.size() || words_[at].empty()) {
        header_.fail(fmt::format("columns.{} names {}, which is none of these headings",
                                 quantity.key, in_quotes(wanted[n])));
      }
      if (std::count(chosen_.begin(), chosen_.end(), at) > 0)
        header_.fail(fmt::format("`columns` names {} twice; keep one", in_quotes(wanted[n])));
      chosen_.push_back(at);
      meanings_[at] = quantity.first + n;
    }
  }

  /// Passing over `radius (um)` would lose the radii without a word.
  void refuse_units() const {
    for (std::size_t n = 0; n < headings_.size(); ++n) {
      const std::string& heading = headings_[n];
      const std::size_t bracket = heading.find_first_of("([/");
      if (meanings_[n] || bracket == std::string::npos) continue;
      const auto meaning = meaning_of(heading.substr(0, bracket), Reading::as_released);
      const bool numbered =
          parse_integer(split(heading.substr(bracket) + " -", "[] ")[0]).has_value();
      if (!meaning || numbered || has(*meaning, *meaning + 1)) continue;
      header_.fail(
          fmt::format("the heading {} has a unit; values must be in lattice units, under a bare "
                      "name. To read it as it is, name it in `columns`, and give a `scale`",
                      in_quotes(heading)));
    }
  }

  /// The first heading without a meaning that passes the test; null if there is none.
  template <class Test>
  [[nodiscard]] const std::string* unknown(const Test& test) const {
    for (std::size_t n = 0; n < words_.size(); ++n) {
      if (!meanings_[n] && test(n)) return &headings_[n];
    }
    return nullptr;
  }
  [[nodiscard]] const std::string* unknown_like(std::string_view stems,
                                                std::string_view words) const {
    return unknown(
        [&](std::size_t n) { return holds_any(words_[n], stems) || is_among(words_[n], words); });
  }

  [[nodiscard]] const std::string* unread_orientation() const {
    if (has(column::quaternion, column::psi + 1)) return nullptr;
    if (const std::string* found = unknown([&](std::size_t n) {
          const std::size_t at = words_[n].find("[4]");
          return at != std::string::npos && !names(words_[n].substr(0, at) + "[5]");
        })) {
      return found;
    }
    return unknown_like("quat orient euler director rotat",
                        "q4 ux nx ex e0 yaw pitch roll azimuth alpha");
  }

  /// A group with a radius asks for spheres, so it can do without ellipsoids that it cannot turn.
  [[nodiscard]] bool shapes_give_way() const {
    const auto ends_a_quaternion = [&](std::size_t n) {
      return starts_with(headings_[n], "c_") && holds_any(words_[n], "[4]");
    };
    return (!is_careful() || request_.group.radius != 0) && !has(column::quaternion, column::phi) &&
           unknown(ends_a_quaternion) != nullptr;
  }

  void refuse_what_is_needed() const {
    const ParticleGroup& group = request_.group;
    const auto refuse = [&](const std::string* heading, Property property, const char* doubt,
                            const char* example) {
      if (heading == nullptr || request_.ignores(property)) return;
      header_.fail(
          fmt::format("{} may be {}. Say what it is, with `columns: {}`, or pass it over with "
                      "`ignore: [{}]`",
                      in_quotes(*heading), doubt, example, name_of(property)));
    };
    if (group.radius == 0 && !group.semi_axes && !is_shaped()) {
      refuse(unknown_like("shape axis axes semi aspect", "rx"), Property::semi_axes,
             "an ellipsoid's semi-axis or its diameter",
             "{semi_axes: [A, B, C]}` or `{diameters: [A, B, C]}");
      if (!has(column::radius, column::diameter + 1)) {
        refuse(unknown_like("rad diam size", ""), Property::radius, "a radius or a diameter",
               "{radius: NAME}` or `{diameter: NAME}");
      }
    }
    const bool has_dipoles = has(column::dipole, column::dipole + 3);
    if (is_shaped() || group.semi_axes || group.janus || group.squirmer ||
        group.dipole != Vector{}) {
      refuse(unread_orientation(), Property::orientation, "part of an orientation",
             "{orientation: [SCALAR, X, Y, Z]}");
    }
    if (request_.needs_dipoles() && !has_dipoles) {
      refuse(unknown_like("dipole mu[ magnet", "mx spx"), Property::dipole, "part of a dipole",
             "{dipole: [X, Y, Z]}");
    }
  }

  const Headings& headings_;
  const ParticleRequest& request_;
  const Lines& header_;
  Headings words_;  ///< the headings, reduced
  std::vector<std::optional<std::size_t>> meanings_;
  std::vector<std::size_t> chosen_;  ///< the columns that the case has named
};

}  // namespace

std::string_view name_of_column(std::size_t meaning) { return split(spellings[meaning], " |")[0]; }

std::string_view usual_meaning(std::string_view heading) {
  const auto meaning = meaning_of(heading, Reading::careful);
  return meaning ? name_of_column(*meaning) : std::string_view{};
}

bool names_a_position(const std::vector<std::string_view>& headings,
                      const ParticleRequest& request) {
  const Headings chosen = request.group.columns.value_or(FileColumns{}).position;
  const auto has = [&](std::size_t axis) {
    return std::any_of(headings.begin(), headings.end(), [&](std::string_view heading) {
      return meaning_of(heading, request.reading) == column::position + axis ||
             (axis < chosen.size() && reduced(heading) == reduced(chosen[axis]));
    });
  };
  return has(0) && has(1) && has(2);
}

ColumnPlaces place_columns(const Headings& headings, const ParticleRequest& request,
                           const Lines& header) {
  return Interpretation(headings, request, header).places();
}

}  // namespace kolloid::detail
