#include "kolloid/formats/input/particle_file.hpp"

#include "kolloid/core/error.hpp"
#include "kolloid/formats/hdf5/reader.hpp"
#include "kolloid/formats/input/particle_text.hpp"
#include "kolloid/formats/input/snapshot.hpp"

namespace kolloid::detail {
namespace {

/// Title lines may come before what marks a format.
Frame parse_any(const Lines& start) {
  Lines line = start;
  for (int titles = 0; titles < 1000; ++titles) {
    const std::string_view text = line.text();
    if (starts_with(lower_case(text), "item:")) return parse_lammps(line);
    const std::string_view bare = text.substr(0, text.find_first_of("#!"));
    if (parse_real(bare)) return parse_xyz(line);
    const Cells cells = split(bare, " \t,;|\"");
    const bool row = cells.size() >= 3 && count_numbers(cells) + 1 >= cells.size();
    if (row || !line.next()) break;
  }
  return parse_table(start);
}

}  // namespace

std::vector<ListedParticle> parse_particles(std::string_view text, const std::string& name,
                                            const Index& size) {
  Lines lines(text, name);
  if (!lines.next()) throw InputError(name + " is empty; it must list at least one sphere");
  Frame frame = parse_any(lines);
  if (frame.spheres.empty())
    throw InputError(name + " lists no spheres; it must have at least one");
  if (frame.box) require_fit(frame.spheres, *frame.box, size, name);
  return std::move(frame.spheres);
}

std::vector<ListedParticle> read_particle_file(const std::filesystem::path& file,
                                               const Index& size) {
  if (is_hdf5(file)) return read_snapshot_spheres(file, size);
  return parse_particles(read_text(file, max_particle_file_bytes), file.string(), size);
}

}  // namespace kolloid::detail
