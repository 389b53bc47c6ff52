#include "core/src/file/container.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "core/src/file/byte_stream.hpp"
#include "core/src/file/descriptor.hpp"
#include "core/src/system_limits.hpp"

namespace keyportal::file {
namespace {

/// As in PNG: a transfer that changes line ends or drops the eighth bit spoils it.
constexpr std::array<char, 8> magic_number{'\x89', 'K', 'P', 'O', '\r', '\n', '\x1a', '\n'};

struct Header {
  std::array<char, 8> magic = magic_number;
  std::uint32_t version = format_version;
  std::array<std::uint32_t, 3> unused{};
  std::uint64_t index_bytes = 0;
  std::uint64_t index_checksum = 0;
  std::uint64_t source_bytes = 0;
  std::uint64_t source_checksum = 0;
  std::uint64_t own_checksum = 0;
};
static_assert(sizeof(Header) == header_bytes);

std::uint64_t checksum(std::span<const std::byte> bytes) {
  return XXH3_64bits(bytes.data(), bytes.size());
}

/// For each section, the checksum of its chunks' checksums, which are sum_of(offset in the file,
/// chunk).
template <class SumOf>
std::array<std::uint64_t, 2> checksums_by_chunks(const Sections& sections, Loops& loops,
                                                 const SumOf& sum_of) {
  const auto chunks_of = [](auto section) {
    return (section.size() + chunk_bytes - 1) / chunk_bytes;
  };
  const std::size_t of_index = chunks_of(sections.index);
  const auto sums =
      map_ranges(loops, of_index + chunks_of(sections.source), 1, [&](std::size_t i, auto /*end*/) {
        const std::size_t offset = (i < of_index ? i : i - of_index) * chunk_bytes;
        const auto rest = (i < of_index ? sections.index : sections.source).subspan(offset);
        return sum_of(header_bytes + (i < of_index ? 0 : sections.index.size()) + offset,
                      rest.first(std::min(rest.size(), chunk_bytes)));
      });
  return {checksum(std::as_bytes(std::span(sums).first(of_index))),
          checksum(std::as_bytes(std::span(sums).subspan(of_index)))};
}

std::span<const std::byte> bytes_of(const Header& header) {
  return std::as_bytes(std::span(&header, 1));
}

std::uint64_t own_checksum(const Header& header) {
  return checksum(bytes_of(header).first(offsetof(Header, own_checksum)));
}

void check_magic(std::span<const std::byte> start) {
  if (start.empty()) refuse("the file is empty, not a Keyportal oracle");
  const std::size_t count = std::min(start.size(), magic_number.size());
  if (std::memcmp(start.data(), magic_number.data(), count) != 0) {
    refuse("not a Keyportal oracle file; `keyportal build` makes one from a graph");
  }
}

void check_version(const Header& header) {
  const bool intact = header.own_checksum == own_checksum(header);
  if (header.version > format_version) {
    refuse(fmt::format(
        "the file has format version {}, newer than this release's {}{}: upgrade Keyportal",
        header.version, format_version, intact ? "" : " (or its header is damaged)"));
  }
  if (!intact || header.version == 0) {
    refuse("the file is altered or damaged: its header fails its checksum");
  }
}

void check_size(const Header& header, std::uint64_t size) {
  constexpr std::uint64_t beyond_any_file = std::uint64_t{1} << 62;
  const std::uint64_t declared = header_bytes + std::min(header.index_bytes, beyond_any_file) +
                                 std::min(header.source_bytes, beyond_any_file);
  if (size < declared) {
    refuse(fmt::format("the file is cut short: it has {} of its {} bytes", size, declared));
  }
  if (size > declared) {
    refuse(fmt::format("the file is altered: it has {} bytes, but was written with {}", size,
                       declared));
  }
}

/// `start` is the beginning of a file of `size` bytes.
Header read_header(std::span<const std::byte> start, std::uint64_t size) {
  check_magic(start);
  if (start.size() < header_bytes) refuse("the file is cut short, inside its header");
  const auto header = ByteReader(start).fixed<Header>();
  check_version(header);
  check_size(header, size);
  return header;
}

void check_sections(const Header& header, const Sections& sections, Loops& loops) {
  constexpr std::uint32_t first_with_chunks = 3;
  const auto sums = header.version < first_with_chunks
                        ? std::array{checksum(sections.index), checksum(sections.source)}
                        : checksums_by_chunks(sections, loops, [](auto /*offset*/, auto chunk) {
                            return checksum(chunk);
                          });
  if (sums == std::array{header.index_checksum, header.source_checksum}) return;
  refuse(fmt::format("the file is altered or damaged: its {} fails its checksum",
                     sums[0] != header.index_checksum ? "index" : "stored graph"));
}

[[noreturn]] void refuse_unreadable() {
  refuse("cannot read the file: " + std::generic_category().message(errno));
}

void read_at(const Descriptor& file, std::uint64_t offset, std::span<std::byte> into) {
  for (std::size_t done = 0; done < into.size();) {
    const ssize_t count =
        pread(file.get(), &into[done], into.size() - done, static_cast<off_t>(offset + done));
    if (count == 0) refuse("the file was cut short while it was read");
    if (count < 0 && errno != EINTR) refuse_unreadable();
    if (count > 0) done += static_cast<std::size_t>(count);
  }
}

std::size_t size_of(const Descriptor& file) {
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) refuse_unreadable();
  if (S_ISDIR(status.st_mode)) refuse("a folder, not a Keyportal oracle file");
  if (!S_ISREG(status.st_mode)) refuse("a pipe or a device: an oracle must be a regular file");
  return static_cast<std::size_t>(status.st_size);
}

/// The kernel can drop the pages of a mapped file, where it would have to kill for a copy.
bool has_room_for_a_copy(std::size_t size) {
  constexpr std::size_t negligible = 1 << 20;
  return size <= negligible || size <= SystemLimits().memory_headroom().bytes / 2;
}

}  // namespace

void ContainerWriter::write_early(std::span<const std::byte> index, std::size_t chunk) {
  const auto bytes = index.subspan(chunk * chunk_bytes, chunk_bytes);
  early_[chunk] = checksum(bytes);
  if (file_.has_draft()) file_.write_at(header_bytes + chunk * chunk_bytes, bytes);
}

void ContainerWriter::write(const Sections& sections, Loops& loops) {
  const auto sums = checksums_by_chunks(sections, loops, [&](std::uint64_t offset, auto chunk) {
    const std::size_t number = (offset - header_bytes) / chunk_bytes;
    if (const auto known = number < early_.size() ? early_[number] : std::nullopt) return *known;
    if (file_.has_draft()) file_.write_at(offset, chunk);
    return checksum(chunk);
  });
  Header header{.index_bytes = sections.index.size(),
                .index_checksum = sums[0],
                .source_bytes = sections.source.size(),
                .source_checksum = sums[1]};
  header.own_checksum = own_checksum(header);
  if (file_.has_draft()) return file_.write_at(0, bytes_of(header));
  for (const auto part : {bytes_of(header), sections.index, sections.source}) file_.write(part);
}

void ContainerWriter::copy(std::span<const std::byte> image, Loops& loops) {
  if (!file_.has_draft()) return file_.write(image);
  for_ranges(loops, image.size(), chunk_bytes, [&](std::size_t begin, std::size_t end) {
    file_.write_at(begin, image.subspan(begin, end - begin));
  });
}

LoadedFile load_container(const std::filesystem::path& path, const OpenOptions& options,
                          Loops& loops) {
  // Without O_NONBLOCK, opening a pipe would wait for a writer.
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  const std::size_t size = size_of(file);
  std::vector<std::byte> start(std::min(size, header_bytes));
  read_at(file, 0, start);
  read_header(start, size);
  Pages pages;
  if (options.shared_mapping || !has_room_for_a_copy(size))
    pages = Pages::of_file(file.get(), size);
  if (pages.bytes().empty()) {
    pages = Pages::anonymous(size);
    for_ranges(loops, size, huge_page, [&](std::size_t begin, std::size_t end) {
      read_at(file, begin, pages.bytes().subspan(begin, end - begin));
    });
  }
  const std::span<const std::byte> image = pages.bytes();
  const Header header = read_header(image, size);
  const Sections sections{image.subspan(header_bytes, header.index_bytes),
                          image.last(header.source_bytes), header.version};
  if (options.verify_checksums) check_sections(header, sections, loops);
  return {std::move(pages), sections};
}

}  // namespace keyportal::file
