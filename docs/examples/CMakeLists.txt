# The manual's programs, as a project of their own that uses an installed Keyportal.
cmake_minimum_required(VERSION 3.22)
project(keyportal_examples LANGUAGES CXX)

find_package(keyportal 1.0 REQUIRED)

file(GLOB sources *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  if(name STREQUAL "query_only")
    target_link_libraries(${name} PRIVATE keyportal::query)
  else()
    target_link_libraries(${name} PRIVATE keyportal::keyportal)
  endif()
endforeach()
