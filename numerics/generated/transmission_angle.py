"""The angle of transmission, from Snell's law with k*^2/k^2 = 1 + K[0] + K[1] + ...

Written by `keff-derive generate` from derive.expansions.half_space. Do not edit.
"""

from collections.abc import Iterator, Sequence
from typing import Any

# fmt: off


def angle_terms(K: Sequence[Any], sin: Any, cos: Any) -> Iterator[Any]:
    """Yield the terms 1 to 9 of the angle. Term 0 is the angle of incidence.

    `sin` and `cos` are those of the angle of incidence. Term n reads K[0] to K[n-1].
    """
    tan = sin/cos
    theta_1 = -K[0]*tan/2
    yield theta_1

    shift2_2 = K[0]**2
    slope_2 = tan*(tan**2 + 3)/8
    theta_2 = -K[1]*tan/2 + shift2_2*slope_2
    yield theta_2

    shift2_3 = 2*K[0]*K[1]
    shift3_3 = K[0]*shift2_2
    slope_3 = -tan*(3*tan**4 + 10*tan**2 + 15)/48
    theta_3 = -K[2]*tan/2 + shift2_3*slope_2 + shift3_3*slope_3
    yield theta_3

    shift2_4 = 2*K[0]*K[2] + K[1]**2
    shift3_4 = K[0]*shift2_3 + K[1]*shift2_2
    shift4_4 = K[0]*shift3_3
    slope_4 = tan*(5*tan**6 + 21*tan**4 + 35*tan**2 + 35)/128
    theta_4 = -K[3]*tan/2 + shift2_4*slope_2 + shift3_4*slope_3 + shift4_4*slope_4
    yield theta_4

    shift2_5 = 2*K[0]*K[3] + 2*K[1]*K[2]
    shift3_5 = K[0]*shift2_4 + K[1]*shift2_3 + K[2]*shift2_2
    shift4_5 = K[0]*shift3_4 + K[1]*shift3_3
    shift5_5 = K[0]*shift4_4
    slope_5 = -tan*(35*tan**8 + 180*tan**6 + 378*tan**4 + 420*tan**2 + 315)/1280
    theta_5 = (
        -K[4]*tan/2 + shift2_5*slope_2 + shift3_5*slope_3 + shift4_5*slope_4 + shift5_5*slope_5
    )
    yield theta_5

    shift2_6 = 2*K[0]*K[4] + 2*K[1]*K[3] + K[2]**2
    shift3_6 = K[0]*shift2_5 + K[1]*shift2_4 + K[2]*shift2_3 + K[3]*shift2_2
    shift4_6 = K[0]*shift3_5 + K[1]*shift3_4 + K[2]*shift3_3
    shift5_6 = K[0]*shift4_5 + K[1]*shift4_4
    shift6_6 = K[0]*shift5_5
    slope_6 = tan*(63*tan**10 + 385*tan**8 + 990*tan**6 + 1386*tan**4 + 1155*tan**2 + 693)/3072
    theta_6 = (
        -K[5]*tan/2 + shift2_6*slope_2 + shift3_6*slope_3 + shift4_6*slope_4 + shift5_6*slope_5
        + shift6_6*slope_6
    )
    yield theta_6

    shift2_7 = 2*K[0]*K[5] + 2*K[1]*K[4] + 2*K[2]*K[3]
    shift3_7 = K[0]*shift2_6 + K[1]*shift2_5 + K[2]*shift2_4 + K[3]*shift2_3 + K[4]*shift2_2
    shift4_7 = K[0]*shift3_6 + K[1]*shift3_5 + K[2]*shift3_4 + K[3]*shift3_3
    shift5_7 = K[0]*shift4_6 + K[1]*shift4_5 + K[2]*shift4_4
    shift6_7 = K[0]*shift5_6 + K[1]*shift5_5
    shift7_7 = K[0]*shift6_6
    slope_7 = (
        -tan*(231*tan**12 + 1638*tan**10 + 5005*tan**8 + 8580*tan**6 + 9009*tan**4 + 6006*tan**2
        + 3003)/14336
    )
    theta_7 = (
        -K[6]*tan/2 + shift2_7*slope_2 + shift3_7*slope_3 + shift4_7*slope_4 + shift5_7*slope_5
        + shift6_7*slope_6 + shift7_7*slope_7
    )
    yield theta_7

    shift2_8 = 2*K[0]*K[6] + 2*K[1]*K[5] + 2*K[2]*K[4] + K[3]**2
    shift3_8 = (
        K[0]*shift2_7 + K[1]*shift2_6 + K[2]*shift2_5 + K[3]*shift2_4 + K[4]*shift2_3
        + K[5]*shift2_2
    )
    shift4_8 = K[0]*shift3_7 + K[1]*shift3_6 + K[2]*shift3_5 + K[3]*shift3_4 + K[4]*shift3_3
    shift5_8 = K[0]*shift4_7 + K[1]*shift4_6 + K[2]*shift4_5 + K[3]*shift4_4
    shift6_8 = K[0]*shift5_7 + K[1]*shift5_6 + K[2]*shift5_5
    shift7_8 = K[0]*shift6_7 + K[1]*shift6_6
    shift8_8 = K[0]*shift7_7
    slope_8 = (
        tan*(429*tan**14 + 3465*tan**12 + 12285*tan**10 + 25025*tan**8 + 32175*tan**6 + 27027*tan**4
        + 15015*tan**2 + 6435)/32768
    )
    theta_8 = (
        -K[7]*tan/2 + shift2_8*slope_2 + shift3_8*slope_3 + shift4_8*slope_4 + shift5_8*slope_5
        + shift6_8*slope_6 + shift7_8*slope_7 + shift8_8*slope_8
    )
    yield theta_8

    shift2_9 = 2*K[0]*K[7] + 2*K[1]*K[6] + 2*K[2]*K[5] + 2*K[3]*K[4]
    shift3_9 = (
        K[0]*shift2_8 + K[1]*shift2_7 + K[2]*shift2_6 + K[3]*shift2_5 + K[4]*shift2_4
        + K[5]*shift2_3 + K[6]*shift2_2
    )
    shift4_9 = (
        K[0]*shift3_8 + K[1]*shift3_7 + K[2]*shift3_6 + K[3]*shift3_5 + K[4]*shift3_4
        + K[5]*shift3_3
    )
    shift5_9 = K[0]*shift4_8 + K[1]*shift4_7 + K[2]*shift4_6 + K[3]*shift4_5 + K[4]*shift4_4
    shift6_9 = K[0]*shift5_8 + K[1]*shift5_7 + K[2]*shift5_6 + K[3]*shift5_5
    shift7_9 = K[0]*shift6_8 + K[1]*shift6_7 + K[2]*shift6_6
    shift8_9 = K[0]*shift7_8 + K[1]*shift7_7
    shift9_9 = K[0]*shift8_8
    slope_9 = (
        -tan*(6435*tan**16 + 58344*tan**14 + 235620*tan**12 + 556920*tan**10 + 850850*tan**8
        + 875160*tan**6 + 612612*tan**4 + 291720*tan**2 + 109395)/589824
    )
    theta_9 = (
        -K[8]*tan/2 + shift2_9*slope_2 + shift3_9*slope_3 + shift4_9*slope_4 + shift5_9*slope_5
        + shift6_9*slope_6 + shift7_9*slope_7 + shift8_9*slope_8 + shift9_9*slope_9
    )
    yield theta_9
