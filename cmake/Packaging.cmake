# `cpack` makes the .deb, and the target package_source the tarball.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "the tsslab authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs a YAML matrix of networks, algorithms and seeds over MPI ranks, keeps the\nruns in one HDF5 file, and makes a report from it.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
list(TRANSFORM TSSLAB_PYTHON_MODULES PREPEND python3- OUTPUT_VARIABLE depends)
if(MPI_CXX_LIBRARIES MATCHES "mpich")
  list(APPEND depends mpich)
else()
  list(APPEND depends openmpi-bin)
endif()
list(JOIN depends ", " depends)
set(python "python3 (>= 3.10)")
if(TARGET tsslab_python)
  # The extension suits one version.
  string(REGEX REPLACE "^3\\." "" minor ${TSSLAB_PYTHON_VERSION})
  math(EXPR next "${minor} + 1")
  set(python "python3 (>= 3.${minor}~), python3 (<< 3.${next})")
endif()
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${python}, ${depends}")
# Needed only to link the core into another program.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS libarchive-dev libcadical-dev libfmt-dev libhwy-dev libpugixml-dev
       libutf8proc-dev libxxhash-dev nlohmann-json3-dev zlib1g-dev)

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME tsslab-${PROJECT_VERSION})
set(CPACK_VERBATIM_VARIABLES ON)
string(REGEX REPLACE "([][+.*()^$?|])" "\\\\\\1" top ${PROJECT_SOURCE_DIR})
set(CPACK_SOURCE_IGNORE_FILES
    "^${top}/(\\.git|build[^/]*|results|data|libraries|dist|analysis/build)(/|$)" "^${top}/([^/]*\\.h5|CMakeUserPresets\\.json)"
    "/(__pycache__|\\.[a-z]+_cache|[^/]*\\.egg-info)(/|$)" "/_CPack_Packages/")

include(CPack)
