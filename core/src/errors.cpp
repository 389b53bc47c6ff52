#include <keyportal/errors.hpp>

namespace keyportal {
namespace {

std::string locate(const std::string& file, std::uint64_t line, const std::string& cause) {
  if (file.empty()) return cause;
  return file + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + cause;
}

}  // namespace

InputError::InputError(const std::string& file, std::uint64_t line, const std::string& cause)
    : Error(locate(file, line, cause)), file_(file), line_(line), cause_(cause) {}

}  // namespace keyportal
