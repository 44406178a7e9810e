#pragma once

// What the readers of the text formats for particles share.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kolloid/formats/input/headings.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {

using Cells = std::vector<std::string_view>;

/// Reads the rows under one header.
class RowFormat {
 public:
  /// Throws as place_columns() does.
  RowFormat(const std::vector<std::string>& headings, const ParticleRequest& request,
            const Lines& header)
      : width_(headings.size()), places_(place_columns(headings, request, header)) {}

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] const std::vector<std::string>& unread() const { return places_.unread; }
  [[nodiscard]] ParticleRow read(const Cells& cells, const Lines& row) const;

 private:
  [[nodiscard]] std::optional<double> number(std::size_t meaning, const Cells& cells,
                                             const Lines& row) const;
  [[nodiscard]] std::optional<Vector> triple(std::size_t first, const Cells& cells,
                                             const Lines& row) const;

  std::size_t width_;
  ColumnPlaces places_;
};

/// Those before any comment.
inline Cells words_of(const Lines& line) {
  return split(line.text().substr(0, line.text().find('#')));
}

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

/// Whether this is the line of a LAMMPS data file that counts its atoms.
bool counts_atoms(const Lines& line);

// Each starts on the first line of its format's content, and reads to the end.
Frame parse_xyz(Lines lines, const ParticleRequest& request);
Frame parse_lammps(Lines lines, const ParticleRequest& request);
Frame parse_lammps_data(Lines lines, const ParticleRequest& request);
Frame parse_table(Lines lines, const ParticleRequest& request);

}  // namespace kolloid::detail
