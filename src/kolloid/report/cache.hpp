#pragma once

#include <map>

#include "kolloid/report/findings.hpp"

namespace kolloid::detail {

/// The rows that earlier analyses found in each snapshot. They hold while the file has the same
/// size and time, and the case and the program are the same. A damaged cache counts as empty.
class AnalysisCache {
 public:
  /// `context` is whatever else the rows depend on.
  AnalysisCache(const std::filesystem::path& directory, std::string context);

  /// Null if they are not known.
  [[nodiscard]] const TableRows* find(const std::filesystem::path& snapshot) const;
  const TableRows& add(const std::filesystem::path& snapshot, TableRows rows);
  void save() const;

 private:
  struct Entry {
    std::string stamp;
    TableRows rows;
  };

  [[nodiscard]] std::string stamp_of(const std::filesystem::path& snapshot) const;

  std::filesystem::path file_;
  std::string context_;
  std::map<std::string, Entry> entries_;  ///< by the snapshot's name
};

}  // namespace kolloid::detail
