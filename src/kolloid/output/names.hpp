#pragma once

// The names of the files in an output folder.

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kolloid::detail {

inline constexpr const char* case_name = "case.yaml";
inline constexpr const char* origin_name = "origin.yaml";
inline constexpr const char* stats_name = "stats.csv";
inline constexpr const char* checkpoint_name = "checkpoint.h5";
inline constexpr const char* fluid_series_name = "fluid.xmf";
inline constexpr const char* particle_series_name = "particles.xmf";
inline constexpr const char* contact_series_name = "contacts.xmf";
inline constexpr const char* report_name = "report.html";
inline constexpr const char* structure_factor_name = "structure_factor.csv";

inline constexpr const char* trajectory_name = "trajectory.extxyz";

/// A table that `analyse` writes. A file of its name is taken for it only if it has its header.
struct TableName {
  const char* file;
  const char* header;
  const char* later_columns = "";  ///< which the first releases did not write

  [[nodiscard]] std::string whole_header() const { return std::string(header) + later_columns; }
};

enum TableId {
  spectrum_table,
  morphology_table,
  curvature_table,
  drop_table,
  drop_list_table,
  pair_table,
  nematic_table,
  displacement_table,
  rheology_table,
  table_count
};

inline constexpr std::array<TableName, table_count> table_names{
    {{structure_factor_name, "step,length,peak_length,k,structure_factor,modes"},
     {"morphology.csv",
      "step,area,mean_curvature,gaussian_curvature,euler_characteristic,red_domains,blue_domains,"
      "red_spans,blue_spans,tortuosity_red,tortuosity_blue,length_x,length_y,length_z,red_in_drops,"
      "blue_in_drops,purity",
      ",sauter_diameter,coverage,psi6,tortuosity_red_x,tortuosity_red_y,tortuosity_red_z,"
      "tortuosity_blue_x,tortuosity_blue_y,tortuosity_blue_z"},
     {"curvatures.csv", "step,mean_curvature,mean_density,gaussian_curvature,gaussian_density"},
     {"drops.csv", "step,radius,red_drops,blue_drops"},
     {"drop_list.csv", "step,fluid,volume,area,x,y,z,pressure,particles,radius"},
     {"pair_distribution.csv", "step,r,g"},
     {"nematic_order.csv", "step,order,director_x,director_y,director_z"},
     {"displacements.csv", "lag,msd,msd_x,msd_y,msd_z"},
     {"rheology.csv",
      "first_step,last_step,shear_rate,viscosity,viscosity_error,period,strain_amplitude,storage_"
      "modulus,storage_error,loss_modulus,loss_error",
      ",n1,n1_error,n2,n2_error,strain,drift"}}};
/// What `analyse` has found in each snapshot so far.
inline constexpr const char* analysis_cache_name = ".kolloid.analysis";

/// Is there from before a run changes anything until it has written all that it owes.
inline constexpr const char* unfinished_name = ".kolloid.unfinished";

/// These open a case.yaml and an origin.yaml that Kolloid wrote, and tell them from a user's own.
inline constexpr std::string_view case_mark = "# Written by kolloid run";
inline constexpr std::string_view origin_mark = "# Written by kolloid run --from";

/// Whether an existing file opens with this text.
bool opens_with(const std::filesystem::path& file, std::string_view text);

/// Of a file with the particles alone.
std::string frame_name(std::int64_t step);
std::string snapshot_name(std::int64_t step);
std::string preview_name(std::int64_t step);

/// The step, if `name` is exactly that of a snapshot, a frame or a preview.
std::optional<std::int64_t> step_in_name(const std::string& name);

/// The steps of the whole snapshots in `directory`, ascending.
std::vector<std::int64_t> snapshot_steps(const std::filesystem::path& directory);

/// The snapshots and frames in `directory`, by step.
std::map<std::int64_t, std::filesystem::path> particle_files(
    const std::filesystem::path& directory);

}  // namespace kolloid::detail
