mpfoconv: 1
name: enzyme
units:
  minute: 60 s
  per_minute: 1/(60 s)
  mmol: mmol
  mM: millimole/L
networks:
  enzyme:
    description: An enzyme that is fed with substrate
    level: 3.1
    units: {time: minute, substance: mmol, extent: mmol, volume: L}
    functions:
      saturation(c, half): c / (half + c)
    compartments:
      flask: {size: 0.5, description: Flask}
    species:
      S: {compartment: flask, concentration: 20, description: Sucrose}
      H: {compartment: flask, amount: 0, description: Hexose}
      E:
        compartment: flask
        concentration: 0.01
        boundary: true
        constant: true
        description: Invertase
    parameters:
      k_cat: {value: 400 per_minute, description: Turnover number}
      K_m: {value: 16.7 mM, description: Michaelis constant}
      feed: {value: 0 mM, description: Concentration of the feed}
      D: {value: 0.05 per_minute, description: Dilution rate}
    reactions:
      hydrolysis:
        reaction: S -> 2 H
        rate: flask * k_cat * E * saturation(S, K_m)
        modifiers: [E]
        description: Hydrolysis of sucrose
      inflow: {reaction: -> S, rate: flask * D * feed, description: Inflow}
      uptake:
        reaction: H ->
        rate: flask * k * H
        parameters: {k: 0.1 per_minute}
        description: Uptake of hexose
    events:
    - name: feeding
      when: time >= 10 [minute]
      set:
        feed: 50 [mM]
      description: Start of the feed
    markup:
      the model:
        id: meta_enzyme
        xml:
        - |-
          <notes>
                <p xmlns="http://www.w3.org/1999/xhtml">Invertase splits sucrose at the rate of Michaelis and Menten. The numbers are made up.</p>
              </notes>
      S:
        id: meta_S
        xml:
        - |-
          <annotation>
                    <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/">
                      <rdf:Description rdf:about="#meta_S">
                        <bqbiol:is><rdf:Bag><rdf:li rdf:resource="http://identifiers.org/CHEBI:17992"/></rdf:Bag></bqbiol:is>
                      </rdf:Description>
                    </rdf:RDF>
                  </annotation>
