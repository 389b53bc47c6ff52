// Memory straight from the kernel, placed so that huge pages can back it.
#pragma once

#include <cstddef>
#include <span>

namespace keyportal::file {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Owns a mapping that starts on a page, and on a 2 MiB boundary when it is that long.
class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept;
  Pages& operator=(Pages&& other) noexcept;
  ~Pages();

  /// Zeroed, untouched and private. These throw MemoryLimitError when the kernel refuses.
  static Pages anonymous(std::size_t size);
  /// The first `size` bytes of a file, read-only and shared with the page cache.
  /// Empty where the file system cannot map files.
  static Pages of_file(int descriptor, std::size_t size);

  /// Appends zeros to anonymous pages. They may move, but large ones are not copied.
  void grow_to(std::size_t size);

  [[nodiscard]] std::span<std::byte> bytes() const noexcept { return bytes_; }

 private:
  explicit Pages(std::size_t size, int protection);

  std::span<std::byte> reserved_;
  std::span<std::byte> bytes_;
};

/// Asks for huge pages within memory of the heap that is about to be touched for the first time.
void prefer_huge_pages(void* start, std::size_t size);

/// Has the kernel back such memory now, without writing to it. An old kernel leaves that for later.
void fetch_pages(void* start, std::size_t size);

}  // namespace keyportal::file
