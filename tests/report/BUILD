load("//tools:cc.bzl", "folder_tests")

folder_tests(
    name = "report",
    deps = [
        "//history/readers",
        "//objects",
        "//report",
    ],
)

# These need the packages in third_party/ci_packages.txt.
[
    sh_test(
        name = name + "_test",
        timeout = "long",
        srcs = [name + "_test.sh"],
        data = [
            "awkward_result.json",
            "browser_checks.html",
            "crowded_result.json",
            "play_checks.js",
            "samples.sh",
            "sweep.textproto",
            "//cli:advsim",
        ],
        tags = ["manual"],
        visibility = ["//:__pkg__"],
    )
    for name in [
        "browser",
        "latex",
        "play",
    ]
]
