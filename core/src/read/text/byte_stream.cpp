#include "core/src/read/text/byte_stream.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <keyportal/errors.hpp>
#include <system_error>

namespace keyportal::read {
namespace {

constexpr std::size_t first_buffer_bytes = std::size_t{1} << 17;

class FileSource final : public ByteSource {
 public:
  FileSource(const std::filesystem::path& path, std::string name, const ReadOptions& options)
      : name_(std::move(name)),
        progress_(options.progress),
        descriptor_(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail("cannot open it", errno);
    struct stat status {};
    if (::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
  }
  ~FileSource() override { ::close(descriptor_); }

  std::size_t read(std::span<char> into) override {
    while (true) {
      const ssize_t count = ::read(descriptor_, into.data(), into.size());
      if (count >= 0) return report(count);
      if (errno != EINTR) fail("cannot read it", errno);
    }
  }

  std::optional<std::uint64_t> move_by(std::int64_t bytes) override {
    const off_t place = size_ == 0 ? -1 : ::lseek(descriptor_, bytes, SEEK_CUR);
    if (place < 0) return std::nullopt;
    taken_ = place;
    static_cast<void>(report(0));
    return size_ - std::min(size_, taken_);
  }

  std::size_t read_ahead(std::uint64_t offset, std::span<char> into) const override {
    while (true) {
      const ssize_t count = ::pread(descriptor_, into.data(), into.size(), taken_ + offset);
      if (count >= 0) return count;
      if (errno != EINTR) fail("cannot read it", errno);
    }
  }

 private:
  [[nodiscard]] std::size_t report(std::size_t count) {
    taken_ += count;
    furthest_ = std::max(furthest_, taken_);
    if (progress_) progress_(name_, size_ == 0 ? 0 : std::min(1.0, 1.0 * furthest_ / size_));
    return count;
  }

  [[noreturn]] void fail(const char* action, int code) const {
    throw InputError(name_, 0, action + (": " + std::generic_category().message(code)));
  }

  std::string name_;
  decltype(ReadOptions::progress) progress_;
  int descriptor_;
  std::uint64_t size_ = 0;
  std::uint64_t taken_ = 0;
  std::uint64_t furthest_ = 0;
};

}  // namespace

ByteStream::ByteStream(std::string name, std::unique_ptr<ByteSource> source)
    : name_(std::move(name)), source_(std::move(source)), buffer_(first_buffer_bytes) {}

bool ByteStream::fill() {
  if (failure_) std::rethrow_exception(failure_);
  if (ended_) return false;
  if (begin_ > 0) {
    std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
    end_ -= begin_;
    begin_ = 0;
  }
  if (buffer_.size() - end_ < first_buffer_bytes / 2) buffer_.resize(2 * buffer_.size());
  const std::size_t count = source_->read(std::span(buffer_).subspan(end_));
  end_ += count;
  ended_ = count == 0;
  return !ended_;
}

std::string_view ByteStream::peek(std::size_t count) {
  while (end_ - begin_ < count && fill()) {
  }
  return buffered().substr(0, count);
}

bool ByteStream::starts_with(std::string_view prefix) {
  for (std::size_t size = 1; size <= prefix.size(); ++size) {
    if (peek(size) != prefix.substr(0, size)) return false;
  }
  return true;
}

std::size_t ByteStream::open_window(std::size_t count) {
  const std::optional<std::uint64_t> ahead = source_->move_by(-std::ssize(buffered()));
  window_on_file_ = ahead.has_value();
  if (ahead) {
    begin_ = end_ = 0;
    ended_ = false;
    return std::min<std::uint64_t>(*ahead, count);
  }
  try {
    peek(count);
  } catch (const InputError&) {
    failure_ = std::current_exception();
  }
  return std::min(buffered().size(), count);
}

std::size_t ByteStream::copy_from_window(std::size_t offset, std::span<char> into) const {
  if (window_on_file_) return source_->read_ahead(offset, into);
  return buffered().copy(into.data(), into.size(), offset);
}

void ByteStream::close_window(std::size_t count) {
  if (!window_on_file_) return consume(count);
  source_->move_by(static_cast<std::int64_t>(count));
}

ByteStream open_file(const std::filesystem::path& path, const ReadOptions& options) {
  if (path.empty()) throw UsageError("the name of the file to read is empty");
  const std::string name = path == "-" ? "standard input" : path.string();
  return {name, std::make_unique<FileSource>(path, name, options)};
}

}  // namespace keyportal::read
