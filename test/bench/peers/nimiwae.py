"""Times a training step of the network of core/methods/nimiwae/nimiwae.ts, on normal columns."""
import json
import math
import statistics
import sys
import time

import torch
from torch.nn import Linear, ModuleList
from torch.nn.functional import elu, softplus

BATCH, DRAWS, COLUMNS, LATENT, UNITS, STEPS = map(int, sys.argv[1:])
observed_all = (torch.rand(1000, COLUMNS) > 0.3).float()
x_all = torch.randn(1000, COLUMNS) * observed_all

encoder, z_mean, z_scale = Linear(2 * COLUMNS, UNITS), Linear(UNITS, LATENT), Linear(UNITS, LATENT)
decoder, x_mean, x_scale = Linear(LATENT, UNITS), Linear(UNITS, COLUMNS), Linear(UNITS, COLUMNS)
of_row, of_latent = Linear(2 * COLUMNS, UNITS), Linear(LATENT, UNITS, bias=False)
shift, stretch, recording = Linear(UNITS, COLUMNS), Linear(UNITS, COLUMNS), Linear(COLUMNS, COLUMNS)
layers = ModuleList([encoder, z_mean, z_scale, decoder, x_mean, x_scale, of_row, of_latent, shift, stretch, recording])
optimiser = torch.optim.Adam(layers.parameters(), 0.005)
own_value = torch.eye(COLUMNS)


def step():
    rows = torch.randint(1000, (BATCH,))
    x, observed = x_all[rows], observed_all[rows]
    both = torch.cat([x, observed], 1)
    hidden = elu(encoder(both))
    scale, epsilon = softplus(z_scale(hidden)) + 0.001, torch.randn(DRAWS, BATCH, LATENT)
    z = z_mean(hidden) + scale * epsilon
    log_w = 0.5 * (epsilon**2 - z**2).sum(-1) + scale.log().sum(-1)

    hidden = elu(decoder(z))
    mean, scale = x_mean(hidden), softplus(x_scale(hidden)) + 0.05
    log_w = log_w + ((-0.5 * ((x - mean) / scale) ** 2 - 0.9189385 - scale.log()) * observed).sum(-1)

    hidden = elu(of_latent(z) + of_row(both))
    log_stretch, epsilon = stretch(hidden).tanh(), torch.randn(DRAWS, BATCH, COLUMNS)
    standardised = epsilon * log_stretch.exp() + shift(hidden)
    log_w = log_w + ((0.5 * (epsilon**2 - standardised**2) + log_stretch) * (1 - observed)).sum(-1)

    logits = ((standardised * scale + mean) * (1 - observed) + x) @ (recording.weight * own_value) + recording.bias
    log_w = log_w + (logits * observed - softplus(logits)).sum(-1)
    optimiser.zero_grad()
    (math.log(DRAWS) - log_w.logsumexp(0).mean()).backward()
    torch.nn.utils.clip_grad_norm_(layers.parameters(), 10)
    optimiser.step()


def timed():
    start, cpu = time.perf_counter(), time.process_time()
    for _ in range(STEPS):
        step()
    return (time.perf_counter() - start) / STEPS, (time.process_time() - cpu) / STEPS


timed()
wall, cpu = zip(*(timed() for _ in range(3)))
print(json.dumps({"seconds": statistics.median(wall), "cpuSeconds": statistics.mean(cpu)}))
