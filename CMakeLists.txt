cmake_minimum_required(VERSION 3.22)
project(annuli CXX)

option(ANNULI_SANITIZE "Build natively with the address and undefined-behaviour sanitizers" OFF)
option(ANNULI_SIMD "Use WebAssembly SIMD" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

include(cmake/libraries.cmake)

# Fused multiply-adds would make native results differ from WebAssembly's.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)
if(EMSCRIPTEN)
  add_compile_options(-O3 -DNDEBUG -fwasm-exceptions $<$<BOOL:${ANNULI_SIMD}>:-msimd128>)
elseif(ANNULI_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
else()
  # GCC 12 wrongly warns of overlap where a literal is added to a string.
  add_compile_options(-O3 -DNDEBUG $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endif()

file(GLOB_RECURSE common_sources CONFIGURE_DEPENDS core/numerics/*.cpp core/inference/*.cpp core/growth/*.cpp core/data/*.cpp)
file(GLOB api_sources CONFIGURE_DEPENDS core/api/*.cpp)
add_library(core_common STATIC ${common_sources} ${api_sources})
target_include_directories(core_common PUBLIC core)
target_link_libraries(core_common PUBLIC libraries)

# Each folder of core/methods is a method, with its spec and result in the folder of that name in core/api.
file(GLOB methods CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/core/methods core/methods/*)
foreach(method ${methods})
  file(GLOB_RECURSE fit_sources CONFIGURE_DEPENDS core/methods/${method}/*.cpp)
  file(GLOB_RECURSE api_sources CONFIGURE_DEPENDS core/api/${method}/*.cpp)
  add_library(core_${method} STATIC ${api_sources})
  target_link_libraries(core_${method} PUBLIC core_common)
  if(EMSCRIPTEN)
    # Options, reports and warnings are much code and little work, so they are compiled for size. The linker keeps the
    # first copy of an inline function, so the objects that are compiled for speed must come before them.
    target_compile_options(core_${method} PRIVATE -Oz)
    add_library(fit_${method} OBJECT ${fit_sources})
    target_link_libraries(fit_${method} PRIVATE core_common)
    target_sources(core_${method} INTERFACE $<TARGET_OBJECTS:fit_${method}> $<TARGET_OBJECTS:core_common>)
  else()
    target_sources(core_${method} PRIVATE ${fit_sources})
  endif()
endforeach()

if(EMSCRIPTEN)
  add_subdirectory(wasm)
else()
  enable_testing()
  add_subdirectory(tests/core)
endif()
add_subdirectory(tests/bench)
