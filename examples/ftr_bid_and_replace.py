"""Bid in the next FTR auction, then raise the bids' prices.

python examples/ftr_bid_and_replace.py BASE_URL

For PJM, set FTR_SIGN_ON to the sign-on's address, which ends in /access/authenticate/pjmauthcert,
and FTR_USER, FTR_PASSWORD, FTR_CERTIFICATE and FTR_CERTIFICATE_PASSWORD. The sandbox needs none.
"""

import os
import sys
from dataclasses import replace
from decimal import Decimal
from urllib.parse import urljoin

from gridwire import ClientCertificate, ftr

PRICES = {"PECO": Decimal("120.00"), "PSEG": Decimal("95.50")}
RAISE = Decimal("2.25")


def next_auction(pjm: ftr.Client) -> ftr.Market:
    """The open FTR auction whose bidding ends first. PJM also lists ARR markets and studies."""
    markets = [
        market
        for market in pjm.query_market_info().market
        if market.market_type == ftr.MarketType.FTR
        and market.market_mode == ftr.MarketMode.AUCTION
        and market.market_status == ftr.MarketStatus.OPEN
    ]
    if not markets:
        sys.exit("No FTR auction is open.")
    return min(markets, key=lambda market: market.bidding_interval.end)


def connect(base_url: str) -> ftr.Client:
    user, password = os.environ.get("FTR_USER", "demo"), os.environ.get("FTR_PASSWORD", "demo")
    # PJM's sign-on has a host of its own. The default is where the sandbox has it.
    url = os.environ.get(
        "FTR_SIGN_ON", urljoin(f"{base_url.rstrip('/')}/", "../access/authenticate/")
    )
    file, key = os.environ.get("FTR_CERTIFICATE"), os.environ.get("FTR_CERTIFICATE_PASSWORD")
    certificate = ClientCertificate(file, password=key) if file else None
    return ftr.Client(base_url, auth=ftr.SingleSignOn(url, user, password), certificate=certificate)


def main(base_url: str) -> None:
    with connect(base_url) as pjm:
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
