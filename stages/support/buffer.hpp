#pragma once

#include <boost/core/noinit_adaptor.hpp>
#include <vector>

namespace keyportal::stages {

/// A vector whose resize leaves numbers unset, so that the threads that fill it touch it first.
template <class Item>
using Buffer = std::vector<Item, boost::noinit_adaptor<std::allocator<Item>>>;

}  // namespace keyportal::stages
