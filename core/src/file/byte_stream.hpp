// Little-endian values and variable-length integers, in and out of a run of bytes.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <keyportal/errors.hpp>
#include <span>
#include <string>

#include "core/src/parallel/buffer.hpp"

namespace keyportal::file {

static_assert(std::endian::native == std::endian::little, "oracle files are little-endian");

/// Oracle::open adds the file's name.
[[noreturn]] inline void refuse(const std::string& cause) { throw OracleFileError("", 0, cause); }

/// Maps differences near zero, modulo 2^64, to small numbers: 0, -1, 1, -2 become 0, 1, 2, 3.
constexpr std::uint64_t zigzag(std::uint64_t difference) {
  return (difference << 1) ^ -(difference >> 63);
}
constexpr std::uint64_t unzigzag(std::uint64_t code) { return (code >> 1) ^ -(code & 1); }

class ByteWriter {
 public:
  void bytes(std::span<const std::byte> piece) {
    std::copy(piece.begin(), piece.end(), room_for(piece.size()));
    size_ += piece.size();
  }
  template <class Value>
  void fixed(Value value) {
    bytes(std::as_bytes(std::span(&value, 1)));
  }
  /// Seven bits a byte, the lowest first; a set high bit says that more follow.
  void varint(std::uint64_t value) {
    constexpr std::size_t longest = 10;
    std::byte* next = room_for(longest);
    for (; value >= 0x80; value >>= 7) *next++ = static_cast<std::byte>(value | 0x80);
    *next++ = static_cast<std::byte>(value);
    size_ = next - bytes_.data();
  }

  [[nodiscard]] Buffer<std::byte> finish() && {
    bytes_.resize(size_);
    return std::move(bytes_);
  }

 private:
  std::byte* room_for(std::size_t count) {
    if (bytes_.size() - size_ < count) grow(count);
    return bytes_.data() + size_;
  }
  [[gnu::noinline]] void grow(std::size_t count) {
    Buffer<std::byte> larger(4 * size_ + count);
    std::copy_n(bytes_.begin(), size_, larger.begin());
    bytes_ = std::move(larger);
  }

  Buffer<std::byte> bytes_;
  std::size_t size_ = 0;
};

/// Throws OracleFileError rather than read past the end.
class ByteReader {
 public:
  explicit ByteReader(std::span<const std::byte> bytes) : rest_(bytes) {}

  std::span<const std::byte> bytes(std::uint64_t count) {
    require(count <= rest_.size());
    const auto piece = rest_.first(count);
    rest_ = rest_.subspan(count);
    return piece;
  }
  template <class Value>
  Value fixed() {
    Value value;
    std::memcpy(&value, bytes(sizeof value).data(), sizeof value);
    return value;
  }
  std::uint64_t varint() {
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      require(shift < 64);
      const std::uint64_t byte = fixed<std::uint8_t>();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }

  [[nodiscard]] std::size_t remaining() const { return rest_.size(); }

  static void require(bool sound) {
    if (!sound) refuse("the file is damaged: its stored graph cannot be read");
  }

 private:
  std::span<const std::byte> rest_;
};

}  // namespace keyportal::file
