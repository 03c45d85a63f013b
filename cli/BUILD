load("//tools:cc.bzl", "binary", "library")
load(":embed.bzl", "embedded_files")

package(default_visibility = ["//:above_cli"])

embedded_files(
    name = "builtins",
    srcs = [
        "//experiments:files",
        "//objects:code",
        "//programs",
    ],
)

library(
    name = "cli",
    srcs = glob(
        [
            "*.cc",
            "commands/*.cc",
        ],
        exclude = ["*main.cc"],
    ),
    hdrs = glob(["*.h"]),
    deps = [
        ":builtins",
        "//analysis",
        "//experiments/studies",
        "//report",
    ],
    alwayslink = True,
)

library(
    name = "main",
    srcs = ["main.cc"],
    visibility = ["//visibility:public"],
    deps = [":cli"],
)

binary(
    name = "advsim",
    visibility = ["//visibility:public"],
    deps = [":main"],
)

binary(
    name = "advsim_mpi",
    srcs = ["mpi_main.cc"],
    copts = ["-DOMPI_SKIP_MPICXX"],
    deps = [
        ":cli",
        "@advsim_system//:mpi",
    ],
)
