"""Spack recipe. It builds a checkout: see docs/installing.md."""

from spack.package import (
    CMakePackage,
    CudaPackage,
    ROCmPackage,
    depends_on,
    license,
    variant,
    version,
)


class Bowshock(CMakePackage, CudaPackage, ROCmPackage):
    """Implicit high-order flux reconstruction solver for compressible flow."""

    has_code = False

    license("Apache-2.0")

    version("0.1.0")

    variant("openmp", default=False, description="Run threads within each rank")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("cli11@2:", type="build")
    depends_on("nlohmann-json@3:", type="build")
    depends_on("googletest+gmock", type="test")

    depends_on("mpi")
    depends_on("lapack")
    depends_on("trilinos@13.2: +mpi+kokkos+tpetra+belos+ifpack2")
    depends_on("trilinos+openmp", when="+openmp")
    for arch in CudaPackage.cuda_arch_values:
        depends_on(f"trilinos+cuda+wrapper cuda_arch={arch}", when=f"+cuda cuda_arch={arch}")
    for target in ROCmPackage.amdgpu_targets:
        depends_on(f"trilinos+rocm amdgpu_target={target}", when=f"+rocm amdgpu_target={target}")
    depends_on("hdf5@1.10.2: +mpi")
    depends_on("vtk@9:")
    depends_on("cgns")
    depends_on("scotch+mpi")
    depends_on("muparser")
    depends_on("tomlplusplus@3:")
    depends_on("fmt@9:")
    depends_on("libpng")

    def cmake_args(self):
        # Spack's compiler wrappers choose the instruction set.
        args = [
            self.define("BOWSHOCK_NATIVE", False),
            self.define("BOWSHOCK_WERROR", False),
            self.define("BOWSHOCK_TESTS", self.run_tests),
        ]
        if self.spec.satisfies("+cuda"):
            wrapper = self.spec["kokkos-nvcc-wrapper"].prefix.bin.nvcc_wrapper
            args.append(self.define("CMAKE_CXX_COMPILER", wrapper))
        if self.spec.satisfies("+rocm"):
            args.append(self.define("CMAKE_CXX_COMPILER", self.spec["hip"].hipcc))
        return args
