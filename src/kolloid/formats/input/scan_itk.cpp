// MetaImage (.mhd, .mha) and NRRD (.nrrd, .nhdr), which ITK, 3D Slicer and Fiji write: lines that
// describe the voxels, which follow them or lie in another file.

#include <algorithm>
#include <cmath>

#include "kolloid/formats/input/scan_header.hpp"
#include "kolloid/formats/text.hpp"

namespace kolloid::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_header_bytes = 1U << 20U;

struct Voxels {
  fs::path file;
  Index size;
  VoxelType type;
  ByteOrder order;
  std::int64_t offset;  ///< or -1 if they end where the file does
  bool compressed;
};

Scan open_voxels(const Voxels& voxels) {
  const auto& [file, size, type, order, offset, compressed] = voxels;
  require_readable(file);
  const double needed = 1.0 * size[0] * size[1] * size[2] * type.bytes;
  const auto length = static_cast<double>(fs::file_size(file));
  const double start = offset < 0 ? std::max(length - needed, 0.0) : static_cast<double>(offset);
  if (start > length) refuse_scan(file, "ends before its voxels start; export it again");
  if (compressed) {
    std::string bytes;
    append_inflated(std::string_view(read_held(file)).substr(static_cast<std::size_t>(start)),
                    needed, file, bytes);
    return open_held(file, size, type, order, std::move(bytes));
  }
  // An editor may add a line end. Any more is a sign of a wrong type or size.
  if (length > start + needed + 2)
    refuse_scan(file,
                "has more bytes than its header describes; correct the size or the type there");
  return open_packed(file, size, type, {static_cast<std::uintmax_t>(start), order});
}

/// Of the voxels, beside their header.
fs::path data_file(const fs::path& file, const ScanHeader& header, const char* name) {
  const std::string& text = header.text(name);
  if (starts_with(text, "LIST") || text.find('%') != std::string::npos)
    header.refuse_entry(name, "save all the slices in one file");
  return file.parent_path() / text;
}

/// One past the end of the line that holds `at`, or of all the bytes.
std::size_t line_end(const std::string& bytes, std::size_t at) {
  return std::min(bytes.find('\n', at), bytes.size() - 1) + 1;
}

std::int64_t bytes_to_skip(const ScanHeader& header, const char* name, bool compressed) {
  const std::int64_t skip = header.whole(name, 0);
  if (skip < -1 || skip > std::int64_t{1} << 40U || (compressed && skip != 0))
    header.refuse_entry(name, "export it again");
  return skip;
}

}  // namespace

Scan open_metaimage(const fs::path& file) {
  const std::string start = read_start(file, max_header_bytes);
  const std::size_t local =
      lower_case(start).find("local", lower_case(start).find("elementdatafile"));
  const std::size_t end = line_end(start, local);
  const std::string text = decode_text(std::string_view(start).substr(0, end), file.string());
  ScanHeader header(file);
  for (Lines lines(text, file.string()); !header.has("elementdatafile") && lines.next();) {
    const std::size_t mark = lines.text().find('=');
    if (mark != std::string_view::npos && !starts_with(lines.text(), "#"))
      header.add(lines.text().substr(0, mark), lines.text().substr(mark + 1));
  }
  const auto is_true = [&](const char* name, const char* otherwise) {
    const std::string word = header.word(name, otherwise);
    if (!is_among(word, "true false 1 0")) header.refuse_entry(name, "it must be True or False");
    return is_among(word, "true 1");
  };
  if (!is_true("binarydata", "true")) header.refuse_entry("binarydata", "save it in binary");
  if (header.whole("elementnumberofchannels", 1) != 1)
    header.refuse_entry("elementnumberofchannels", "save one channel");
  const char* spacing = header.has("elementspacing") ? "elementspacing" : "elementsize";
  const Index size =
      header.size(header.numbers("dimsize"),
                  header.has(spacing) ? header.numbers(spacing) : std::vector<double>{});
  const bool big =
      is_true("binarydatabyteordermsb", "false") || is_true("elementbyteordermsb", "false");
  const bool compressed = is_true("compresseddata", "false");
  const bool attached = header.word("elementdatafile") == "local";
  const std::int64_t skip = bytes_to_skip(header, "headersize", compressed);
  return open_voxels({attached ? file : data_file(file, header, "elementdatafile"), size,
                      header.type("elementtype"), big ? ByteOrder::big : ByteOrder::little,
                      attached && skip == 0 ? static_cast<std::int64_t>(end) : skip, compressed});
}

Scan open_nrrd(const fs::path& file) {
  const std::string start = read_start(file, max_header_bytes);
  const bool detached = lower_case(file.extension().string()) == ".nhdr";
  const std::size_t blank = std::min({start.find("\n\n"), start.find("\n\r\n"), start.size()});
  const std::size_t end = detached ? start.size() : line_end(start, blank + 1);
  const std::string text = decode_text(std::string_view(start).substr(0, end), file.string());
  ScanHeader header(file);
  for (Lines lines(text, file.string()); lines.next();) {
    const std::string_view line = lines.text();
    const std::size_t mark = line.find(':');
    if (mark == std::string_view::npos || starts_with(line, "#") || line.substr(mark, 2) == ":=")
      continue;
    header.add(replace_all(std::string(line.substr(0, mark)), " ", ""), line.substr(mark + 1));
  }
  const std::vector<double> sides = header.numbers("sizes");
  const std::string kinds = header.word("kinds");
  for (const std::string_view kind : split(kinds)) {
    if (!is_among(kind, "domain space ??? none")) header.refuse_entry("kinds", "save one channel");
  }
  std::vector<double> spacing;
  if (header.has("spacings") && header.word("spacings").find("nan") == std::string::npos)
    spacing = header.numbers("spacings");
  if (header.has("spacedirections") && !sides.empty() && sides.size() <= 3) {
    const std::vector<double> edges = header.numbers("spacedirections");
    spacing.assign(sides.size(), 0);
    for (std::size_t n = 0; n < edges.size(); ++n) {
      double& length = spacing[n * sides.size() / edges.size()];
      length = std::hypot(length, edges[n]);
    }
  }
  const Index size = header.size(sides, spacing);
  const VoxelType type = header.type("type");
  if (type.bytes > 1 && !is_among(lower_case(header.text("endian")), "little big"))
    header.refuse_entry("endian", "it must be little or big");
  const std::string encoding = lower_case(header.text("encoding"));
  if (!is_among(encoding, "raw gzip gz")) header.refuse_entry("encoding", "save it as raw or gzip");
  if (header.whole("lineskip", 0) != 0) header.refuse_entry("lineskip", "export it again");
  const bool attached = !header.has("datafile");
  const std::int64_t skip = bytes_to_skip(header, "byteskip", encoding != "raw");
  return open_voxels({attached ? file : data_file(file, header, "datafile"), size, type,
                      header.word("endian") == "big" ? ByteOrder::big : ByteOrder::little,
                      attached && skip >= 0 ? static_cast<std::int64_t>(end) + skip : skip,
                      encoding != "raw"});
}

}  // namespace kolloid::detail
