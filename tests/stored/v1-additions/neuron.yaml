mpfoconv: 1
name: neuron
components:
  cell:
    variables: {t: ms, v: -65 mV, drive: -45 mV, tau: 20 ms, spikes: 0}
    equations:
      - diff(v, t) = (drive - v) / tau
    events:
      - when: v > -50 [mV]
        set: {v: '-70 [mV]', spikes: spikes + 1}
      - {name: rest, when: 't > 80 [ms]', delay: '2 [ms]', priority: 1, set: {drive: '-70 [mV]'}}
