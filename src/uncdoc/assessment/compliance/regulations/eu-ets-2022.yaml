title: Monitoring and reporting of greenhouse gas emissions under the EU emissions trading system
number: Regulation (EU) 2018/2066 (edition of 1 January 2022)
note: As consolidated on 1 January 2022; later amendments are not included. The installation's permit settles its tiers.
coverage: {probability: 95 %}    # Article 3 (6)
rules:
  fuel-tier-1:
    {title: "Fuel burnt, tier 1", clause: "Annex II, table 1", limit: 7.5 %, units: [Nm3, kg], period: year, applies_to: fuel tier 1}
  fuel-tier-2:
    {title: "Fuel burnt, tier 2", clause: "Annex II, table 1", limit: 5 %, units: [Nm3, kg], period: year, applies_to: fuel tier 2}
  fuel-tier-3:
    {title: "Fuel burnt, tier 3", clause: "Annex II, table 1", limit: 2.5 %, units: [Nm3, kg], period: year, applies_to: fuel tier 3}
  fuel-tier-4:
    {title: "Fuel burnt, tier 4", clause: "Annex II, table 1", limit: 1.5 %, units: [Nm3, kg], period: year, applies_to: fuel tier 4}
  flare-tier-1:
    {title: "Gas flared, tier 1", clause: "Annex II, table 1", limit: 17.5 %, units: Nm3, period: year, applies_to: flare tier 1}
  flare-tier-2:
    {title: "Gas flared, tier 2", clause: "Annex II, table 1", limit: 12.5 %, units: Nm3, period: year, applies_to: flare tier 2}
  flare-tier-3:
    {title: "Gas flared, tier 3", clause: "Annex II, table 1", limit: 7.5 %, units: Nm3, period: year, applies_to: flare tier 3}
