#include "core/src/file/pages.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <keyportal/errors.hpp>
#include <memory>
#include <utility>

namespace keyportal::file {

Pages::Pages(std::size_t size, int protection) {
  if (size == 0) return;
  const std::size_t slack = size >= huge_page ? 2 * huge_page : 0;
  void* start = mmap(nullptr, size + slack, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) {
    throw MemoryLimitError(
        fmt::format("the system refused {} MiB for the oracle: try more memory or a larger epsilon",
                    (size >> 20) + 1));
  }
  reserved_ = {static_cast<std::byte*>(start), size + slack};
  const std::size_t skip = slack == 0 ? 0 : -reinterpret_cast<std::uintptr_t>(start) % huge_page;
  bytes_ = reserved_.subspan(skip, size);
}

Pages::Pages(Pages&& other) noexcept
    : reserved_(std::exchange(other.reserved_, {})), bytes_(std::exchange(other.bytes_, {})) {}

Pages& Pages::operator=(Pages&& other) noexcept {
  std::swap(reserved_, other.reserved_);
  std::swap(bytes_, other.bytes_);
  return *this;
}

Pages::~Pages() {
  if (!reserved_.empty()) munmap(reserved_.data(), reserved_.size());
}

Pages Pages::anonymous(std::size_t size) {
  Pages pages(size, PROT_READ | PROT_WRITE);
  prefer_huge_pages(pages.bytes_.data(), size);
  return pages;
}

Pages Pages::of_file(int descriptor, std::size_t size) {
  Pages pages(size, PROT_NONE);
  void* start = pages.bytes_.data();
  if (mmap(start, size, PROT_READ, MAP_SHARED | MAP_FIXED, descriptor, 0) == MAP_FAILED) return {};
  madvise(start, size, MADV_HUGEPAGE);
  return pages;
}

void Pages::grow_to(std::size_t size) {
  if (size <= bytes_.size()) return;
  Pages larger = anonymous(size);
  const std::size_t whole = bytes_.size() / huge_page * huge_page;
  const bool moved = whole > 0 && mremap(bytes_.data(), whole, whole, MREMAP_MAYMOVE | MREMAP_FIXED,
                                         larger.bytes_.data()) != MAP_FAILED;
  std::ranges::copy(bytes_.subspan(moved ? whole : 0), larger.bytes_.begin() + (moved ? whole : 0));
  if (moved) {
    // Another thread may have mapped the hole by now, so only what lies around it is given back.
    munmap(reserved_.data(), bytes_.data() - reserved_.data());
    reserved_ = {bytes_.data() + whole, reserved_.data() + reserved_.size()};
  }
  *this = std::move(larger);
}

void prefer_huge_pages(void* start, std::size_t size) {
  if (std::align(huge_page, huge_page, start, size) == nullptr) return;
  // Advice only: a kernel without huge pages refuses it, and small pages serve.
  madvise(start, size / huge_page * huge_page, MADV_HUGEPAGE);
}

void fetch_pages(void* start, std::size_t size) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (std::align(page, page, start, size) != nullptr)
    madvise(start, size / page * page, MADV_POPULATE_WRITE);
}

}  // namespace keyportal::file
