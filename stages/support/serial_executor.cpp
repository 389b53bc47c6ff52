#include "stages/support/serial_executor.hpp"

namespace keyportal::stages {

void SerialExecutor::for_each(std::size_t count, const Body& body) {
  for (std::size_t item = 0; item < count; ++item) body(item, *this);
}

}  // namespace keyportal::stages
