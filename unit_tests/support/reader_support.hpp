#pragma once

// What the tests of the readers share. They need neither Kokkos nor a running MPI.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <string>
#include <vector>

#include "kolloid/case/geometry_file.hpp"
#include "kolloid/core/error.hpp"

namespace kolloid::reader_tests {

/// Gives each test a folder of its own, with a space and an accent in its name.
class InFolder : public testing::Test {
 protected:
  void SetUp() override {
    std::string name = (std::filesystem::temp_directory_path() / "kolloid é XXXXXX").string();
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder = std::filesystem::canonical(name);
  }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::filesystem::path write(const std::string& name, const std::string& bytes) const {
    std::filesystem::path file = folder / name;
    std::filesystem::create_directories(file.parent_path());
    std::filesystem::remove(file);
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
  }

  std::filesystem::path folder;
};

/// The message of the InputError that `work` throws; empty if it throws none.
template <class Work>
std::string error_of(const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

/// An input, and a piece of the message that must refuse it.
struct Refusal {
  std::string input;
  std::string message;
};

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  std::size_t below(std::size_t count) { return engine_() % count; }
  int whole(int low, int high) { return low + static_cast<int>(below(high - low + 1)); }
  bool coin() { return below(2) == 0; }
  double real(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  std::array<double, 3> vector(double low, double high) {
    return {real(low, high), real(low, high), real(low, high)};
  }

  /// Cuts, drops, repeats, flips or inserts, one to three times.
  std::string damage(std::string bytes) {
    static const std::vector<std::string> pieces{
        "nan",        "-",   ",",     ";",
        "\n",         "\t",  "1e999", "99999999999999999999",
        "2147483648", "[",   "]",     "{",
        ": ",         "&a ", "*a",    "\"",
        "=",          "/",   "\xFF",  std::string(1, '\0'),
        "0",          "-1",  "#"};
    for (int times = whole(1, 3); times > 0 && !bytes.empty(); --times) {
      const std::size_t at = below(bytes.size());
      const std::size_t kind = below(8);
      if (kind == 0) bytes.resize(at);
      if (kind == 1) bytes.erase(at, 1 + below(20));
      if (kind == 2) bytes.insert(at, bytes.substr(below(bytes.size()), 1 + below(60)));
      if (kind == 3 || kind == 4) bytes[at] = static_cast<char>(bytes[at] ^ 1 << below(8));
      if (kind > 4) bytes.insert(at, pieces[below(pieces.size())]);
    }
    return bytes;
  }

 private:
  std::mt19937_64 engine_;
};

/// ASCII text as editors and operating systems save it.
inline std::vector<std::string> as_saved(const std::string& text) {
  const auto with_ends = [&](const std::string& end) {
    std::string changed;
    for (const char c : text) changed += c == '\n' ? end : std::string(1, c);
    return changed;
  };
  const auto wide = [&](std::size_t before, std::size_t after) {
    std::string bytes;
    for (const char c : with_ends("\r\n")) {
      bytes += std::string(before, '\0') + c + std::string(after, '\0');
    }
    return bytes;
  };
  return {"\xEF\xBB\xBF" + text,
          with_ends("\r\n"),
          with_ends("\r"),
          with_ends("  \n"),
          "\n\n" + with_ends("\n\n"),
          "# M\xFCller's run\n" + text,
          text + "\x1A",
          text.substr(0, text.size() - 1),
          "\xFF\xFE" + wide(0, 1),
          "\xFE\xFF" + wide(1, 0),
          wide(0, 1),
          wide(1, 0),
          std::string("\xFF\xFE\0\0", 4) + wide(0, 3)};
}

/// The `labels` of a file that has to fill a domain of this size.
inline decltype(Geometry::labels) open_voxels(const std::filesystem::path& file,
                                              const Index& size) {
  Domain domain;
  domain.size = size;
  domain.geometry.emplace().file = file.string();
  detail::open_geometry(domain);
  return domain.geometry->labels;
}

}  // namespace kolloid::reader_tests
