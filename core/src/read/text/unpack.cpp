// gzip, xz and bzip2 behind one loop, which also joins concatenated streams, notices a file that
// is cut short and stops a compression bomb.
#define ZLIB_CONST
#include <bzlib.h>
#include <fmt/core.h>
#include <lzma.h>
#include <zlib.h>

#include <keyportal/errors.hpp>
#include <new>
#include <optional>

#include "core/src/read/text/byte_stream.hpp"

namespace keyportal::read {
namespace {

using namespace std::string_view_literals;

constexpr std::uint64_t bytes_before_expansion_counts = std::uint64_t{64} << 20;
constexpr std::size_t most_bytes_a_step = std::size_t{1} << 20;
/// `xz -9` needs 65 MiB.
constexpr std::uint64_t xz_memory_limit = std::uint64_t{512} << 20;

enum class Step : std::uint8_t { going, finished, damaged, too_large };

struct Gzip {
  static constexpr std::string_view name = "gzip";
  static constexpr std::string_view magic = "\x1F\x8B";
  z_stream stream{};

  bool start() { return inflateInit2(&stream, MAX_WBITS + 16) == Z_OK; }
  void stop() { inflateEnd(&stream); }
  Step step() {
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_STREAM_END) return Step::finished;
    return status == Z_OK || status == Z_BUF_ERROR ? Step::going : Step::damaged;
  }
};

struct Xz {
  static constexpr std::string_view name = "xz";
  static constexpr std::string_view magic = "\xFD\x37zXZ\0"sv;
  lzma_stream stream{};

  bool start() { return lzma_stream_decoder(&stream, xz_memory_limit, 0) == LZMA_OK; }
  void stop() { lzma_end(&stream); }
  Step step() {
    const lzma_ret status = lzma_code(&stream, LZMA_RUN);
    if (status == LZMA_STREAM_END) return Step::finished;
    if (status == LZMA_MEMLIMIT_ERROR) return Step::too_large;
    return status == LZMA_OK || status == LZMA_BUF_ERROR ? Step::going : Step::damaged;
  }
};

struct Bzip2 {
  static constexpr std::string_view name = "bzip2";
  static constexpr std::string_view magic = "BZh";
  bz_stream stream{};

  bool start() { return BZ2_bzDecompressInit(&stream, 0, 0) == BZ_OK; }
  void stop() { BZ2_bzDecompressEnd(&stream); }
  Step step() {
    const int status = BZ2_bzDecompress(&stream);
    if (status == BZ_STREAM_END) return Step::finished;
    return status == BZ_OK ? Step::going : Step::damaged;
  }
};

template <class Codec>
class Unpacker final : public ByteSource {
 public:
  Unpacker(ByteStream packed, std::uint64_t max_expansion)
      : packed_(std::move(packed)), max_expansion_(max_expansion) {}
  ~Unpacker() override { codec_.stop(); }

  std::size_t read(std::span<char> into) override {
    if (held_start_ == held_.size()) hold_while_suspect();
    if (held_.empty()) return unpack_some(into);
    const std::size_t count = held_.copy(into.data(), into.size(), held_start_);
    held_start_ += count;
    return count;
  }

 private:
  /// Unpacking is much quicker than parsing, so a bomb meets its limit before any of it is parsed.
  void hold_while_suspect() {
    held_.clear();
    held_start_ = 0;
    for (std::size_t count = 1; count > 0 && made_ > most_bytes_a_step && expands_too_much();) {
      const std::size_t size = held_.size();
      held_.resize(size + most_bytes_a_step);
      count = unpack_some(std::span(held_).subspan(size));
      held_.resize(size + count);
    }
  }

  [[nodiscard]] bool expands_too_much() const { return made_ / taken_ > max_expansion_; }

  std::size_t unpack_some(std::span<char> into) {
    while (running_ || start_next_stream()) {
      if (const std::size_t count = step(into.first(std::min(into.size(), most_bytes_a_step)))) {
        return count;
      }
      if (running_ && packed_.buffered().empty() && !packed_.fill()) fail("is cut short");
    }
    return 0;
  }

  [[noreturn]] void fail(std::string_view fault) const {
    throw InputError(packed_.name(), 0, fmt::format("the {} data {}", Codec::name, fault));
  }

  bool start_next_stream() {
    while (packed_.starts_with("\0"sv)) packed_.consume(1);
    if (packed_.buffered().empty()) return false;
    if (!packed_.starts_with(Codec::magic)) fail("is followed by other bytes");
    codec_.stop();
    if (!codec_.start()) throw std::bad_alloc();
    running_ = true;
    return true;
  }

  std::size_t step(std::span<char> into) {
    const std::string_view from = packed_.buffered();
    auto& stream = codec_.stream;
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(from.data()));
    stream.avail_in = from.size();
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(into.data());
    stream.avail_out = into.size();
    const Step result = codec_.step();
    if (result == Step::damaged) fail("is damaged");
    if (result == Step::too_large) fail("needs more memory to unpack than the limit of 512 MiB");
    running_ = result == Step::going;
    packed_.consume(from.size() - stream.avail_in);
    count(from.size() - stream.avail_in, into.size() - stream.avail_out);
    return into.size() - stream.avail_out;
  }

  void count(std::size_t taken, std::size_t made) {
    taken_ += taken;
    made_ += made;
    if (made_ <= bytes_before_expansion_counts || !expands_too_much()) return;
    fail(fmt::format("expands beyond the limit of {} times; if it is genuine, unpack it first",
                     max_expansion_));
  }

  ByteStream packed_;
  std::uint64_t max_expansion_;
  Codec codec_;
  bool running_ = false;
  std::uint64_t taken_ = 0;
  std::uint64_t made_ = 0;
  std::string held_;
  std::size_t held_start_ = 0;
};

template <class Codec>
ByteStream unpack_with(ByteStream packed, const ReadLimits& limits) {
  std::string name = packed.name();
  return {std::move(name),
          std::make_unique<Unpacker<Codec>>(std::move(packed), limits.max_expansion)};
}

/// Its first three bytes could also begin a line of text, so look for the mark of a block.
bool is_bzip2(ByteStream& bytes) {
  return bytes.starts_with(Bzip2::magic) && bytes.peek(10).ends_with("1AY&SY");
}

}  // namespace

ByteStream unpack(ByteStream bytes, const ReadLimits& limits) {
  if (bytes.starts_with(Gzip::magic)) return unpack_with<Gzip>(std::move(bytes), limits);
  if (bytes.starts_with(Xz::magic)) return unpack_with<Xz>(std::move(bytes), limits);
  if (is_bzip2(bytes)) return unpack_with<Bzip2>(std::move(bytes), limits);
  if (bytes.starts_with("PK\x03\x04")) {
    throw InputError(bytes.name(), 0,
                     "this is a zip archive or a workbook; unpack it, or save the sheet as CSV");
  }
  if (bytes.starts_with("\x28\xB5\x2F\xFD")) {
    throw InputError(bytes.name(), 0, "this is Zstandard data; unpack it first, with zstd -d");
  }
  return bytes;
}

}  // namespace keyportal::read
