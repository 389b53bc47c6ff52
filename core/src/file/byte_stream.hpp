// Little-endian values and variable-length integers, in and out of a run of bytes.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <keyportal/errors.hpp>
#include <span>
#include <string>
#include <vector>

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
    for (const std::byte byte : piece) bytes_.push_back(byte);
  }
  template <class Value>
  void fixed(Value value) {
    bytes(std::as_bytes(std::span(&value, 1)));
  }
  /// Seven bits a byte, the lowest first; a set high bit says that more follow.
  void varint(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes_.push_back(static_cast<std::byte>(value | 0x80));
    bytes_.push_back(static_cast<std::byte>(value));
  }

  [[nodiscard]] std::vector<std::byte> finish() && { return std::move(bytes_); }

 private:
  std::vector<std::byte> bytes_;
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
