"""Bid in the next FTR auction, then raise the bids' prices.

python examples/ftr_bid_and_replace.py BASE_URL

FTR_USER and FTR_PASSWORD hold the credentials, and default to the sandbox's.
"""

import os
import sys
from dataclasses import replace
from decimal import Decimal

from gridwire import ftr

PRICES = {"PECO": Decimal("120.00"), "PSEG": Decimal("95.50")}
RAISE = Decimal("2.25")


def next_auction(pjm: ftr.Client) -> ftr.Market:
    """The open market whose bidding ends first."""
    markets = [
        m for m in pjm.query_market_info().market if m.market_status == ftr.MarketStatus.OPEN
    ]
    if not markets:
        sys.exit("No market is open.")
    return min(markets, key=lambda market: market.bidding_interval.end)


def main(base_url: str) -> None:
    auth = ftr.BasicAuth(os.environ.get("FTR_USER", "demo"), os.environ.get("FTR_PASSWORD", "demo"))
    with ftr.Client(base_url, auth=auth) as pjm:
        auction = next_auction(pjm)
        market, round = auction.market_name, auction.market_round
        bids = [
            ftr.FtrQuote(
                trade=ftr.Trade.BUY,
                path=ftr.Path(source="WESTERN HUB", sink=sink),
                class_=ftr.FtrClass.ON_PEAK,
                mw=Decimal("25.0"),
                price=price,
            )
            for sink, price in PRICES.items()
        ]
        receipt = pjm.submit_ftr_quotes(market=market, round=round, ftr_quote=bids)
        print(f"Bid in {market}: transaction {receipt.transaction_id}")

        # Submitting again would add to the bids. Replacing deletes the first transaction.
        higher = [replace(bid, price=PRICES[bid.path.sink] + RAISE) for bid in bids]
        try:
            receipt = pjm.replace_transaction(
                transaction_id=receipt.transaction_id,
                ftr_quotes=ftr.FtrQuotes(market=market, round=round, ftr_quote=higher),
            )
        except ftr.ReplaceFailed as error:
            # Neither set of bids is in the market now, so put the old one back.
            pjm.submit(ftr.SubmitRequest(ftr_quotes=error.deleted))
            sys.exit(f"The first bids stand: {error.cause}")
        print(f"Replaced: transaction {receipt.transaction_id}")

        for quote in pjm.query_ftr_quotes(market=market, round=round, all=ftr.All()).ftr_quote:
            print(f"{quote.path.source} to {quote.path.sink}: {quote.mw} MW at {quote.price}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
