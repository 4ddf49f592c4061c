"""Packages the checkout that holds this file: `conan create packaging/conan`."""
import os
import re

from conan import ConanFile
from conan.tools.files import copy, load


class GensecConan(ConanFile):
    name = "gensec"
    description = "Solves f(x) = 0 without derivatives, by Sidi's generalized secant method"
    license = "BSL-1.0"
    topics = ("root-finding", "numerical", "header-only")
    package_type = "header-library"
    options = {"with_batch": [True, False]}
    default_options = {"with_batch": False}
    exports_sources = "gensec-cxx20.cmake"
    no_copy_source = True

    @property
    def _checkout(self):
        return os.path.join(self.recipe_folder, "..", "..")

    def set_version(self):
        header = load(self, os.path.join(self._checkout, "include", "gensec", "version.hpp"))
        self.version = ".".join(re.findall(r"#define GENSEC_VERSION_\w+ (\d+)", header))

    def export_sources(self):
        into = self.export_sources_folder
        copy(self, "*.hpp", os.path.join(self._checkout, "include"), os.path.join(into, "include"))
        copy(self, "gensec-batch.cmake", os.path.join(self._checkout, ".cmake"), into)
        copy(self, "LICENSE", self._checkout, into, excludes="*/*")

    def requirements(self):
        if self.options.with_batch:
            self.requires("xsimd/[>=8 <15]")

    def package_id(self):
        self.info.clear()

    def package(self):
        copy(self, "include/*", self.source_folder, self.package_folder)
        copy(self, "*.cmake", self.source_folder, os.path.join(self.package_folder, "cmake"))
        copy(self, "LICENSE", self.source_folder, os.path.join(self.package_folder, "licenses"))

    def package_info(self):
        self.cpp_info.bindirs = []
        self.cpp_info.libdirs = []
        # The second defines gensec::batch as an installed package does, with OpenMP if it is found.
        modules = ["gensec-cxx20.cmake"] + (["gensec-batch.cmake"] if self.options.with_batch else [])
        self.cpp_info.set_property("cmake_build_modules", [f"cmake/{name}" for name in modules])
        self.cpp_info.set_property("cmake_config_version_compat", "AnyNewerVersion")
