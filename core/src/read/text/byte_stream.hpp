// Buffered bytes from a file or a pipe, and the filters that stack on them.
//
// Nothing here waits for more bytes than it needs, so a program that writes one line to a pipe
// can have its answer before it writes the next.
#pragma once

#include <filesystem>
#include <keyportal/read.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/src/parallel/buffer.hpp"

namespace keyportal::read {

class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// Returns 0 only at the end.
  virtual std::size_t read(std::span<char> into) = 0;

  /// Of a regular file alone: goes forward or back, and returns how many bytes then lie ahead.
  virtual std::optional<std::uint64_t> move_by(std::int64_t /*bytes*/) { return std::nullopt; }
  /// After move_by, from any thread: the same as `read`, further ahead and without moving.
  virtual std::size_t read_ahead(std::uint64_t /*offset*/, std::span<char> /*into*/) const {
    return 0;
  }
};

class ByteStream {
 public:
  ByteStream(std::string name, std::unique_ptr<ByteSource> source);

  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Views of the buffer last until it is next filled.
  [[nodiscard]] std::string_view buffered() const {
    return {buffer_.data() + begin_, end_ - begin_};
  }
  void consume(std::size_t count) { begin_ += count; }
  /// Adds to what is buffered, and returns false at the end.
  bool fill();
  /// The next `count` bytes, or all that are left.
  std::string_view peek(std::size_t count);
  /// Reads no further than the first byte that differs.
  bool starts_with(std::string_view prefix);

  /// Opens a window on up to `count` of the next bytes, and returns its size. A regular file is not
  /// read for that. A failure is kept for when reading comes to it.
  std::size_t open_window(std::size_t count);
  /// Any thread may call it. Returns how many bytes it has copied; fewer if the file has shrunk.
  std::size_t copy_from_window(std::size_t offset, std::span<char> into) const;
  /// Consumes the window's first bytes.
  void close_window(std::size_t count);

 private:
  std::string name_;
  std::unique_ptr<ByteSource> source_;
  Buffer<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool ended_ = false;
  bool window_on_file_ = false;
  std::exception_ptr failure_;
};

/// "-" is standard input.
ByteStream open_file(const std::filesystem::path& path, const ReadOptions& options);

/// Unpacks gzip, xz and bzip2, which it knows by their first bytes, and passes on anything else.
ByteStream unpack(ByteStream bytes, const ReadLimits& limits);

/// UTF-8 without a byte-order mark. The encoding is that of a byte-order mark, of the zero bytes of
/// UTF-16, of `encoding` or of an XML declaration, in this order. Other bytes pass unchanged.
ByteStream decode(ByteStream bytes, const std::string& encoding);

}  // namespace keyportal::read
