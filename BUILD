load("//tools:cc.bzl", "binary", "library")
load("//tools:relocatable.bzl", "relocatable")

# A folder may use only those before it in this list.
LAYERS = [
    "core",
    "language",
    "objects",
    "programs",
    "engine",
    "solver",
    "checker",
    "history",
    "adversary",
    "stats",
    "analysis",
    "report",
    "cli",
    "experiments",
    "tests",
    "benchmarks",
]

[
    package_group(
        name = "above_" + layer,
        packages = ["//"] + ["//%s/..." % above for above in LAYERS[place:]],
    )
    for place, layer in enumerate(LAYERS)
]

# For plug-ins. docs/reference/extending.md lists the headers that are public.
library(
    name = "advsim",
    visibility = ["//visibility:public"],
    deps = [
        "//adversary",
        "//objects",
    ],
)

filegroup(
    name = "manual",
    srcs = ["README.md"] + glob(["docs/**"]),
    visibility = ["//:above_tests"],
)

# The packages carry it, since the LGPL lets users link with their own libraries.
relocatable(
    name = "advsim_object",
    out = "advsim.o",
    main = "//cli:main",
)

binary(
    name = "advsim_static",
    srcs = ["advsim.o"],
    linkopts = [
        "-static",
        "-Qunused-arguments",  # Bazel adds -pie.
    ],
    deps = ["@advsim_system//:gmp"],
)

PACKAGED = [
    ":advsim_static",
    ":advsim.o",
    "//third_party:notices.txt",
    "//third_party:linked_packages.txt",
    "@advsim_manual//:files",
]

genrule(
    name = "package",
    srcs = PACKAGED,
    outs = [
        "advsim.deb",
        "advsim.tar.gz",
    ],
    cmd = "$(location //tools:package) $(OUTS) " + " ".join(["$(locations %s)" % each for each in PACKAGED]),
    tools = ["//tools:package"],
    visibility = ["//:above_tests"],
)

# These need a browser, TeX or an editor: `bazelw test //...` leaves them to CI.
test_suite(
    name = "manual_tests",
    tags = ["manual"],
    tests = [
        "//tests/editors:tools_test",
        "//tests/report:browser_test",
        "//tests/report:latex_test",
        "//tests/report:play_test",
    ],
)
