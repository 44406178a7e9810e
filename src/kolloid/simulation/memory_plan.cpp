#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>

#include "kolloid/boundary/pressure_faces.hpp"
#include "kolloid/core/error.hpp"
#include "kolloid/core/gpu.hpp"
#include "kolloid/halo/collective.hpp"
#include "kolloid/particles/forces/dynamics.hpp"
#include "kolloid/simulation/plan.hpp"

namespace kolloid::detail {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// The number after `key` at the start of a line, or the file's first if `key` is empty.
double read_number(const std::string& path, const std::string& key = "") {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.rfind(key, 0) != 0) continue;
    char* end = nullptr;
    const double value = std::strtod(line.c_str() + key.size(), &end);
    if (end != line.c_str() + key.size()) return value;
  }
  return unlimited;
}

/// The tightest limit of this process's control group and its parents, as a batch system sets.
double control_group_limit() {
  std::ifstream groups("/proc/self/cgroup");
  double limit = unlimited;
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.rfind("0::", 0) == 0;
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    for (std::string path = line.substr(line.find(':', line.find(':') + 1) + 1) + "/";
         path.find('/') != std::string::npos;) {
      path.erase(path.rfind('/'));
      limit = std::min(
          limit, read_number(unified ? "/sys/fs/cgroup" + path + "/memory.max"
                                     : "/sys/fs/cgroup/memory" + path + "/memory.limit_in_bytes"));
    }
  }
  return limit;
}

/// This process's share of the host's free memory.
double free_host_bytes(int sharers) {
  double bytes =
      std::min(1024 * read_number("/proc/meminfo", "MemAvailable:"), control_group_limit()) /
      sharers;
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const double mapped = 1024 * read_number("/proc/self/status", "VmSize:");
    bytes =
        std::min(bytes, static_cast<double>(limit.rlim_cur) - (mapped < unlimited ? mapped : 0));
  }
  return bytes;
}

/// Collective within a node. A rank may see just its own GPU, so sharers are told by identity.
double free_bytes_per_rank(MPI_Comm node) {
  const std::optional<GpuState> gpu = gpu_state();
  return gpu ? gpu->free_bytes / count_namesakes(node, gpu->identity)
             : free_host_bytes(size_of(node));
}

/// In a box of this size, at the case's concentration.
double body_count(const Case& settings, const Index& size) {
  const auto volume = static_cast<double>(Box{{}, settings.domain.size}.volume());
  double count = 0;
  for (const ParticleGroup& group : settings.particles) {
    count += static_cast<double>(group.list.size()) + static_cast<double>(group.count.value_or(0));
    if (group.volume_fraction)
      count += *group.volume_fraction * volume / volume_of(shape_of(group));
  }
  return count * static_cast<double>(Box{{}, size}.volume()) / volume;
}

double particle_bytes(const Case& settings, const Index& size) {
  const double count = body_count(settings, size);
  const Reach reach(settings.particles, settings.interactions);
  const auto& lubrication = settings.interactions.lubrication;
  const bool tangential = lubrication && lubrication->tangential;
  std::size_t body =
      sizeof(Body) + sizeof(LinkSums) + sizeof(Transfer) + sizeof(Response) + 2 * sizeof(Motion);
  if (tangential || reach.ellipsoids || settings.fluid.temperature > 0)
    body += sizeof(TorqueResponse) + sizeof(LinearLoad);
  const std::size_t pair = sizeof(Pair) + (tangential ? 2 * sizeof(Slide) : 0) +
                           (reach.ellipsoids ? 2 * sizeof(Touch) : 0);
  // A potential's range can make them many.
  const double partners =
      std::min(sphere_volume(reach.longest()) * count / static_cast<double>(Box{{}, size}.volume()),
               12 * std::pow(reach.range, 3) + 50);
  // Each array has room to spare, as reserve() leaves it.
  return count * (4.0 * static_cast<double>(body) +
                  std::max(12.0, 2 * partners) * static_cast<double>(pair));
}

double bytes_per_rank(const Case& settings, const Index& size, const Index& ranks) {
  Box box;
  for (int axis = 0; axis < 3; ++axis) box.high[axis] = (size[axis] - 1) / ranks[axis] + 1;
  const auto sites = static_cast<double>(box.volume());
  const double real = settings.precision == Precision::double_precision ? 8 : 4;
  const bool two = settings.fluid.two_fluids();
  const Contents contents(settings.domain, settings.fluid, settings.particles);
  double per_site = real * contents.fields() + (contents.solids() ? sizeof(int) : 0);
  if (contents.voxels) per_site += 4;  // two bytes at set-up, on the host and on the device
  double bytes = per_site * static_cast<double>(Grid(box, false).stride());
  for (int axis = 0; axis < 3; ++axis) {
    // Two faces; buffers to send and to receive, for even and odd steps.
    const double face_sites = 2 * sites / box.high[axis];
    if (ranks[axis] > 1) bytes += face_sites * real * (two ? 38 : 20);
    for (const Face& face : settings.domain.boundaries[axis]) {
      if (face.type == Face::Type::periodic) continue;
      if (face.type == Face::Type::lees_edwards) {
        bytes += face_sites * 17 * real;
        continue;
      }
      const std::size_t terms = face.type == Face::Type::pressure ? sizeof(VentTerms) : 0;
      bytes +=
          0.5 * face_sites * static_cast<double>(sizeof(VentedSite) + sizeof(WettedSite) + terms);
    }
  }
  bytes += particle_bytes(settings, size) / static_cast<double>(Box{{}, ranks}.volume());
  // One piece of the fields, on its way to or from the host.
  return bytes + 100 * std::min(sites, 0x1p18);
}

/// The largest box of the same shape.
Index largest_box(const Case& settings, const Index& ranks, double bytes) {
  const auto scaled = [&](double scale) {
    Index size{};
    for (int axis = 0; axis < 3; ++axis) {
      size[axis] = std::max(1, static_cast<int>(scale * settings.domain.size[axis]));
    }
    return size;
  };
  double low = 0;
  double high = 1;
  for (int round = 0; round < 30; ++round) {
    const double middle = 0.5 * (low + high);
    (bytes_per_rank(settings, scaled(middle), ranks) <= bytes ? low : high) = middle;
  }
  return scaled(low);
}

}  // namespace

double memory_per_rank(const Case& settings, const Index& ranks) {
  return bytes_per_rank(settings, settings.domain.size, ranks);
}

double placement_memory(const Case& settings) {
  if (settings.particles.empty()) return 0;
  const Index& size = settings.domain.size;
  const double bitmap = 8 * std::ceil(size[0] / 64.0) * size[1] * size[2];
  constexpr double each = 600;  // a body, its neighbours and its entry in the result
  return (settings.domain.geometry ? bitmap : 0) + each * body_count(settings, size);
}

void require_placement_memory(const Case& settings, MPI_Comm communicator) {
  all_or_none(communicator, [&] {
    const double needed = placement_memory(settings);
    const double free = free_host_bytes(1);
    if (rank_in(communicator) != 0 || needed <= free) return;
    throw InputError(
        "domain.size",
        fmt::format("rank 0 needs {:.1f} GB of its host's memory to place the spheres, "
                    "and {:.1f} GB is free. Ask for more memory, or shrink the box",
                    needed / 1e9, free / 1e9));
  });
}

void require_memory(const Case& settings, const Index& ranks, MPI_Comm communicator) {
  double free = free_bytes_per_rank(Communicator::node(communicator).get());
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &free, 1, MPI_DOUBLE, MPI_MIN, communicator),
            "MPI_Allreduce");
  const double needed = memory_per_rank(settings, ranks);
  if (needed <= free) return;
  const Index fits = largest_box(settings, ranks, 0.97 * free);  // free memory wavers
  throw InputError(
      "domain.size",
      fmt::format(
          "the case needs {:.1f} GB of memory for each rank, and {:.1f} GB is free; the "
          "largest box of this shape that fits is [{}, {}, {}]. Shrink the box, or use more "
          "{}{}",
          needed / 1e9, free / 1e9, fits[0], fits[1], fits[2], on_cpu ? "nodes" : "GPUs",
          settings.precision == Precision::double_precision ? " or single precision" : ""));
}

}  // namespace kolloid::detail
