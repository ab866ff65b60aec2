# The header-only libraries, as the target `libraries`. Each folder is linked into the build tree, because the system's
# whole include directory would shadow Emscripten's C library.
set(linked ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${linked})
foreach(header Eigen/Core boost/version.hpp nlohmann/json.hpp)
  string(REGEX REPLACE "/.*" "" folder ${header})
  find_path(${folder}_PARENT ${header} PATHS /usr/include /usr/local/include PATH_SUFFIXES eigen3
            NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(CREATE_LINK ${${folder}_PARENT}/${folder} ${linked}/${folder} SYMBOLIC)
endforeach()

add_library(libraries INTERFACE)
target_include_directories(libraries SYSTEM INTERFACE ${linked})
# WebAssembly's long double is emulated, and would make Boost.Math many times slower.
target_compile_definitions(libraries INTERFACE BOOST_MATH_PROMOTE_DOUBLE_POLICY=false EIGEN_NO_IO JSON_NO_IO)
# Boost.Math answers NaN or infinity where it would throw. Its messages would bring streams and locales into each module.
foreach(error DOMAIN POLE OVERFLOW EVALUATION ROUNDING)
  target_compile_definitions(libraries INTERFACE BOOST_MATH_${error}_ERROR_POLICY=ignore_error)
endforeach()
