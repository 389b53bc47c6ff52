find_package(Catch2 REQUIRED)

set(KEYPORTAL_TEST_FILTER "" CACHE STRING "Which Catch2 tests CTest runs, such as ~[real]~[slow]")

keyportal_sources(support support)
add_library(keyportal_test_support STATIC ${support})
keyportal_defaults(keyportal_test_support)
target_link_libraries(keyportal_test_support PUBLIC keyportal_query Catch2::Catch2 fmt::fmt)
target_compile_definitions(keyportal_test_support PUBLIC
                           KEYPORTAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
keyportal_unoptimised(support/main.cpp)

# Catch2's macros are slow to optimise, above all with the sanitizers' checks in them.
set(test_options $<IF:$<CONFIG:Debug>,-O0,-Og> $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
keyportal_precompile(keyportal_test_headers ${CMAKE_CURRENT_SOURCE_DIR}/support/catch.hpp)
if(TARGET keyportal_test_headers)
  target_compile_options(keyportal_test_headers PRIVATE $<$<CONFIG:Debug>:-O0>)
endif()

# One program for the tests below `folder`, linked with the libraries that follow.
function(keyportal_add_tests folder)
  string(REPLACE "/" "_" name test_${folder})
  keyportal_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  add_executable(${name} ${sources})
  keyportal_defaults(${name} PRECOMPILED keyportal_test_headers)
  target_compile_options(${name} PRIVATE ${test_options})
  target_link_libraries(${name} PRIVATE keyportal_test_support ${ARGN})
  add_test(NAME ${folder} COMMAND ${name} "~[real]~[optional]${KEYPORTAL_TEST_FILTER}"
                                  --warn NoAssertions)
  # Tests that need data or rights run apart, so that CTest can count them as skipped.
  foreach(tag real optional)
    foreach(source IN LISTS sources)
      file(STRINGS ${source} tagged REGEX "\\[${tag}\\]")
      if(tagged AND NOT KEYPORTAL_TEST_FILTER MATCHES "~.${tag}")
        add_test(NAME ${folder}/${tag} COMMAND ${name} [${tag}]${KEYPORTAL_TEST_FILTER})
        set_tests_properties(${folder}/${tag} PROPERTIES SKIP_RETURN_CODE 77)
        break()
      endif()
    endforeach()
  endforeach()
endfunction()

# Each group of tests is declared beside its sources.
file(GLOB_RECURSE groups CONFIGURE_DEPENDS tests.cmake)
foreach(group IN LISTS groups)
  include(${group})
endforeach()
