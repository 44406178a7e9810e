#include "kolloid/report/cache.hpp"

#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "kolloid/formats/files.hpp"
#include "kolloid/output/checkpoint_format.hpp"
#include "kolloid/version.hpp"

namespace kolloid::detail {
namespace {

/// The file is a line with the checksum of the rest, and then texts that each end in a zero byte.
std::string checksum_line(const std::string& text) {
  return fmt::format("{:016x}", checksum(text.data(), text.size(), 0));
}

}  // namespace

// The 3 counts the methods of measuring: raise it with a change that alters any row.
AnalysisCache::AnalysisCache(const std::filesystem::path& directory, std::string context)
    : file_(directory / analysis_cache_name), context_(std::move(context) + " 3 " KOLLOID_VERSION) {
  for (const TableName& table : table_names) context_ += table.whole_header();
  context_ = checksum_line(context_);
  std::ifstream stream(file_, std::ios::binary);
  std::string sum;
  std::stringstream rest;
  if (!std::getline(stream, sum) || !(rest << stream.rdbuf()) || sum != checksum_line(rest.str()))
    return;
  for (std::string name; std::getline(rest, name, '\0');) {
    Entry& entry = entries_[name];
    std::getline(rest, entry.stamp, '\0');
    for (std::string& rows : entry.rows) std::getline(rest, rows, '\0');
  }
}

std::string AnalysisCache::stamp_of(const std::filesystem::path& snapshot) const {
  std::error_code unreadable;  // reading it will say so
  return fmt::format(
      "{} {} {}", context_, std::filesystem::file_size(snapshot, unreadable),
      std::filesystem::last_write_time(snapshot, unreadable).time_since_epoch().count());
}

const TableRows* AnalysisCache::find(const std::filesystem::path& snapshot) const {
  const auto found = entries_.find(snapshot.filename().string());
  return found != entries_.end() && found->second.stamp == stamp_of(snapshot) ? &found->second.rows
                                                                              : nullptr;
}

const TableRows& AnalysisCache::add(const std::filesystem::path& snapshot, TableRows rows) {
  return (entries_[snapshot.filename().string()] = {stamp_of(snapshot), std::move(rows)}).rows;
}

void AnalysisCache::save() const {
  std::string text;
  for (const auto& [name, entry] : entries_) {
    text += name + '\0' + entry.stamp + '\0';
    for (const std::string& rows : entry.rows) text += rows + '\0';
  }
  replace_file(file_, checksum_line(text) + '\n' + text);
}

}  // namespace kolloid::detail
