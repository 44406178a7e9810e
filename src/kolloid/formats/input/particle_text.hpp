#pragma once

// What the readers of the text formats for particles share.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/formats/input/particle_file.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {

using Cells = std::vector<std::string_view>;

/// What each column of a table means. A column with an unknown name is passed over.
class RowFormat {
 public:
  /// Throws, at the line of `header`, if a name repeats or a vector lacks a component.
  RowFormat(const std::vector<std::string>& names, const Lines& header);

  /// What a heading means, such as "radius" for "R" or "x" for "Position.X"; empty if nothing.
  static std::string_view meaning(std::string_view heading);
  static bool names_a_position(const Cells& headings);

  [[nodiscard]] std::size_t width() const { return width_; }
  /// For `Frame::unread_shapes`.
  [[nodiscard]] const std::string& unread_shapes() const { return unread_shapes_; }
  [[nodiscard]] ListedParticle read(const Cells& cells, const Lines& row) const;

 private:
  [[nodiscard]] std::optional<double> number(std::size_t field, const Cells& cells,
                                             const Lines& row) const;
  [[nodiscard]] std::optional<Vector> triple(std::size_t first, const Cells& cells,
                                             const Lines& row) const;

  std::size_t width_;
  std::vector<std::optional<std::size_t>> columns_;  ///< for each field
  std::string unread_shapes_;
};

/// A number with a decimal point or a decimal comma.
std::optional<double> parse_cell(std::string_view cell);
std::size_t count_numbers(const Cells& cells);

/// A row that starts with a spreadsheet's `#N/A` or `#DIV/0!`, and has so many numbers, is no
/// comment.
bool starts_with_error_cell(std::string_view line, std::size_t numbers);

/// The count that is the whole of this line, within the limit on particles.
std::int64_t read_count(const Lines& line);
std::int64_t read_count(std::string_view word, const Lines& line);
/// Moves to row `row`, from 0, of the `count` that a header promised.
void next_row(Lines& lines, std::int64_t row, std::int64_t count);

/// Throws unless this part of a box's edge, across its own axis, is 0.
void require_upright(double tilt, const Lines& line);

/// Whether this is the line of a LAMMPS data file that counts its atoms.
bool counts_atoms(const Lines& line);

// Each starts on the first line of its format's content, and reads to the end.
Frame parse_xyz(Lines lines);
Frame parse_lammps(Lines lines);
Frame parse_lammps_data(Lines lines);
Frame parse_table(Lines lines);

}  // namespace kolloid::detail
