# The settings that every target of this project shares.
function(keyportal_defaults target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
  # Fused multiply-adds would make a file's bytes depend on the instruction set.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -ffp-contract=off
                         $<$<BOOL:${KEYPORTAL_WERROR}>:-Werror>)
  # Internal headers are named from the root: "stages/cover/cover.hpp".
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()

# Sets `variable` to the C and C++ sources below `folder`.
function(keyportal_sources variable folder)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.c)
  set(${variable} ${found} PARENT_SCOPE)
endfunction()
